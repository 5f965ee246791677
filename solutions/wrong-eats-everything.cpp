// Mistake: eats every plant that can be reached, whatever it costs.
#include <cstdio>

const int PLANTS = 600;

int rows, columns, plants, score[PLANTS], wards[PLANTS][PLANTS], ward_count[PLANTS];
bool edible[PLANTS];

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

void find_edible() {
    int guard_count[PLANTS] = {}, queue[PLANTS], queued = 0;
    for (int plant = 0; plant < plants; plant++)
        for (int i = 0; i < ward_count[plant]; i++) guard_count[wards[plant][i]]++;
    for (int plant = 0; plant < plants; plant++)
        if (guard_count[plant] == 0) queue[queued++] = plant;
    while (queued > 0) {
        int plant = queue[--queued];
        edible[plant] = true;
        for (int i = 0; i < ward_count[plant]; i++)
            if (--guard_count[wards[plant][i]] == 0) queue[queued++] = wards[plant][i];
    }
}

int main() {
    read_garden();
    find_edible();
    int total = 0;
    for (int plant = 0; plant < plants; plant++)
        if (edible[plant]) total += score[plant];
    printf("%d\n", total > 0 ? total : 0);
}
