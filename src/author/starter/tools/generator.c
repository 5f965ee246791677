// Prints one input. It is given a seed, a subtask's bounds, and the shape if `judge gen` names one:
// 7 n=5 value=1000 shape=max. The same arguments must always give the same input.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long long state;

// Not rand(), which differs from one system to the next.
static long long below(long long limit) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (state >> 24) % limit;
}

int main(int argc, char **argv) {
    long long most_n = 100, most_value = 1000000000;
    int at_bounds = 0;
    state = argc > 1 ? strtoull(argv[1], NULL, 10) : 0;
    for (int i = 2; i < argc; i++) {
        sscanf(argv[i], "n=%lld", &most_n);
        sscanf(argv[i], "value=%lld", &most_value);
        at_bounds |= strcmp(argv[i], "shape=max") == 0;
    }
    long long n = at_bounds ? most_n : 1 + below(most_n);
    printf("%lld\n", n);
    while (n-- > 0) printf("%lld%c", at_bounds ? most_value : below(most_value + 1), n ? ' ' : '\n');
    return 0;
}
