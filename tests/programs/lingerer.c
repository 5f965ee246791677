// Leaves a file and a detached grandchild behind. Both processes take the name given as input, so
// that the test can find them, and end by themselves after 100 s.
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

int main(void) {
    char then[16], name[16];
    int ready[2];
    if (scanf("%15s %15s", then, name) != 2 || pipe(ready)) return 8;
    mkdir("a", 0700), mkdir("a/b", 0), fopen("a/litter", "w");
    prctl(PR_SET_NAME, name);
    if (fork() == 0) {
        setsid();
        if (fork() == 0) close(ready[1]), sleep(100);
        _exit(0);
    }
    close(ready[1]);
    if (read(ready[0], name, 1) != 0) return 8;
    if (strcmp(then, "stay") == 0) sleep(100);
    puts("ok");
    return 0;
}
