// Mistake: eats the best stretch of one row at a time, so it never pays here for a gain there.
#include <cstdio>

const int PLANTS = 600;

int rows, columns, plants, score[PLANTS], wards[PLANTS][PLANTS], ward_count[PLANTS];

int read_number() {
    int number;
    return scanf("%d", &number) == 1 ? number : 0;
}

void read_garden() {
    rows = read_number(), columns = read_number(), plants = rows * columns;
    for (int plant = 0; plant < plants; plant++) {
        score[plant] = read_number();
        for (int attacks = read_number(); attacks > 0; attacks--) {
            int row = read_number(), column = read_number();
            wards[plant][ward_count[plant]++] = row * columns + column;
        }
        if (plant % columns > 0) wards[plant][ward_count[plant]++] = plant - 1;
    }
}

int guard_count[PLANTS];

void count_as_guard(int plant, int change) {
    for (int i = 0; i < ward_count[plant]; i++) guard_count[wards[plant][i]] += change;
}

// The row still holds its first `standing` plants.
int eat_best_stretch(int row, int &standing) {
    int column = standing, gain = 0, best = 0;
    while (column > 0 && guard_count[row * columns + column - 1] == 0) {
        int plant = row * columns + --column;
        count_as_guard(plant, -1);
        gain += score[plant];
        if (gain >= best) best = gain, standing = column;
    }
    while (column < standing) count_as_guard(row * columns + column++, +1);
    return best;
}

int main() {
    read_garden();
    for (int plant = 0; plant < plants; plant++) count_as_guard(plant, +1);
    int standing[PLANTS], total = 0;
    for (int row = 0; row < rows; row++) standing[row] = columns;
    for (int turn = 0; turn < plants; turn++)
        for (int row = 0; row < rows; row++) total += eat_best_stretch(row, standing[row]);
    printf("%d\n", total);
}
