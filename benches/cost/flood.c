// Prints 100 MB of numbers as fast as it can, and then the number that it reads.
#include <stdio.h>

int main(void) {
    static char block[1 << 16];
    int last;
    if (scanf("%d", &last) != 1) return 1;
    for (unsigned i = 0; i < sizeof block; i++) block[i] = i % 8 == 7 ? '\n' : '1' + i * i % 9;
    for (int i = 0; i < 1600; i++) fwrite(block, 1, sizeof block, stdout);
    printf("%d\n", last);
    return 0;
}
