// Behaves as its input says, and then prints "ok". Every act is bounded, so a limit that fails
// to stop it does no harm.
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static long amount;
static char act[32];
static volatile char sink;

static int is(const char *name) { return strcmp(act, name) == 0; }

static void *spin(void *unused) {
    struct timespec used;
    do {
        for (int i = 0; i < 100000; i++) sink++;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    } while (used.tv_sec * 1000 + used.tv_nsec / 1000000 < amount);
    return unused;
}

static void *idle(void *unused) { return unused; }

static void touch(long megabytes) {
    volatile char *memory = malloc(megabytes << 20);
    for (long i = 0; i < megabytes << 20; i += 4096) memory[i] = 1;
}

static int recurse(long kilobytes) {
    volatile char frame[1024];
    frame[0] = 1;
    return kilobytes ? recurse(kilobytes - 1) + frame[0] : 0;
}

static void pour(FILE *file, long megabytes) {
    static char blanks[1 << 20];
    memset(blanks, ' ', sizeof blanks);
    while (megabytes--) fwrite(blanks, 1, sizeof blanks, file);
    fflush(file);
}

static void in_threads(int count, void *(*work)(void *)) {
    pthread_t threads[16];
    for (int i = 0; i < count; i++)
        if (pthread_create(&threads[i], NULL, work, NULL)) exit(9);
    for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
}

static void in_children(int count, void (*work)(void)) {
    while (count--)
        if (fork() == 0) work(), _exit(0);
    while (wait(NULL) > 0) {}
}

static void spin_child(void) { spin(NULL); }
static void hold_child(void) { touch(amount), sleep(2); }
static void nap_child(void) { sleep(1); }

int main(void) {
    if (scanf("%31s %ld", act, &amount) < 1) return 8;
    if (is("wrong")) return puts("no"), 0;
    if (is("wrong-and-exit")) return puts("no"), amount;
    if (is("exit")) return fputs("giving up\n", stderr), amount;
    if (is("raise")) raise(amount);
    if (is("spin")) spin(NULL);
    if (is("spin-and-crash")) spin(NULL), abort();
    if (is("spin-and-touch")) spin(NULL), touch(40);
    if (is("spin-in-two-threads")) in_threads(2, spin);
    if (is("spin-in-two-children")) in_children(2, spin_child);
    if (is("threads")) in_threads(16, idle);
    if (is("sleep")) usleep(amount * 1000);
    if (is("touch")) touch(amount);
    if (is("touch-in-three-children")) in_children(3, hold_child);
    if (is("touch-and-share")) touch(amount), in_children(4, nap_child);
    if (is("children")) in_children(amount, nap_child);
    if (is("reserve")) {
        int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
        if (mmap(NULL, amount << 20, PROT_READ | PROT_WRITE, flags, -1, 0) == MAP_FAILED) return 7;
    }
    if (is("recurse")) sink = recurse(amount << 10);
    if (is("print")) pour(stdout, amount);
    if (is("print-regardless")) signal(SIGXFSZ, SIG_IGN), pour(stdout, amount);
    if (is("chatter")) pour(stderr, amount);
    if (is("fill-file")) pour(fopen("task.out", "w"), amount);
    if (is("leave-holes"))
        for (char name[24]; amount--;) sprintf(name, "%ld", amount), ftruncate(fileno(fopen(name, "w")), 1 << 20);
    if (is("fill-folder")) {
        for (char name[24]; amount--; usleep(5000)) sprintf(name, "%ld", amount), pour(fopen(name, "w"), 1);
        sleep(1);
    }
    if (is("default-signals")) {
        sigset_t blocked;
        sigprocmask(SIG_SETMASK, NULL, &blocked);
        for (int number = 1; number < SIGSYS; number++)
            if (sigismember(&blocked, number) || signal(number, SIG_DFL) == SIG_IGN) return number;
    }
    puts("ok");
    return 0;
}
