// Reads an input on stdin, and is given a subtask's bounds as arguments: n=5 value=1000.
// Exit code 0 accepts. Any other rejects, with the reason on stderr.
#include <stdio.h>
#include <stdlib.h>

static long long read_number(const char *name, long long least, long long most) {
    long long number;
    if (scanf("%lld", &number) != 1 || number < least || number > most) {
        fprintf(stderr, "%s must be a number from %lld to %lld\n", name, least, most);
        exit(1);
    }
    return number;
}

int main(int argc, char **argv) {
    long long most_n = 100, most_value = 1000000000;
    for (int i = 1; i < argc; i++) {
        sscanf(argv[i], "n=%lld", &most_n);
        sscanf(argv[i], "value=%lld", &most_value);
    }
    for (long long n = read_number("n", 1, most_n); n > 0; n--) read_number("a value", 0, most_value);
    char extra;
    if (scanf(" %c", &extra) == 1) {
        fputs("there is more after the last value\n", stderr);
        return 1;
    }
    return 0;
}
