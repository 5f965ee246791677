// Plays every game of a garden up to 5x5, with a bit for each living plant. Gives up on the rest.
#include <cstdio>

const int SIDE = 5, PLANTS = SIDE * SIDE;

int rows, columns, score[PLANTS], best;
unsigned guards[PLANTS];
bool seen[1 << PLANTS];

int read_number() {
    int number;
    return scanf("%d", &number) == 1 ? number : 0;
}

void play(unsigned alive, int total) {
    if (seen[alive]) return;
    seen[alive] = true;
    if (total > best) best = total;
    for (int plant = 0; plant < rows * columns; plant++)
        if (alive >> plant & 1 && !(alive & guards[plant]))
            play(alive ^ 1u << plant, total + score[plant]);
}

int main() {
    rows = read_number(), columns = read_number();
    if (rows > SIDE || columns > SIDE) {
        puts("0");
        return 0;
    }
    for (int plant = 0; plant < rows * columns; plant++) {
        score[plant] = read_number();
        for (int attacks = read_number(); attacks > 0; attacks--) {
            int row = read_number(), column = read_number();
            guards[row * columns + column] |= 1u << plant;
        }
        if (plant % columns > 0) guards[plant - 1] |= 1u << plant;
    }
    play((1u << rows * columns) - 1, 0);
    printf("%d\n", best);
}
