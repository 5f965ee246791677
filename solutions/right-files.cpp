// Like right.cpp, but through pvz.in and pvz.out, as the 2009 contest asked.
#include <cstdio>

const int PLANTS = 600;
const int SOURCE = PLANTS, SINK = PLANTS + 1, NODES = PLANTS + 2;
const int ARCS = 800000, INF = 1000000000;

int first[NODES], current[NODES], level[NODES];
int head[ARCS], room[ARCS], next_arc[ARCS], arc_count = 2;

void link(int from, int to, int capacity) {
    head[arc_count] = to, room[arc_count] = capacity, next_arc[arc_count] = first[from];
    first[from] = arc_count++;
}

void add_arc(int from, int to, int capacity) {
    link(from, to, capacity);
    link(to, from, 0);
}

bool find_levels() {
    for (int node = 0; node < NODES; node++) level[node] = 0, current[node] = first[node];
    int queue[NODES] = {SOURCE}, queued = 1;
    level[SOURCE] = 1;
    for (int i = 0; i < queued; i++)
        for (int arc = first[queue[i]]; arc; arc = next_arc[arc])
            if (room[arc] > 0 && !level[head[arc]])
                level[head[arc]] = level[queue[i]] + 1, queue[queued++] = head[arc];
    return level[SINK];
}

int augment(int node, int limit) {
    if (node == SINK) return limit;
    for (int &arc = current[node]; arc; arc = next_arc[arc]) {
        if (room[arc] == 0 || level[head[arc]] != level[node] + 1) continue;
        if (int flow = augment(head[arc], limit < room[arc] ? limit : room[arc])) {
            room[arc] -= flow;
            room[arc ^ 1] += flow;
            return flow;
        }
    }
    return 0;
}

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
    if (!freopen("pvz.in", "r", stdin) || !freopen("pvz.out", "w", stdout)) return 1;
    read_garden();
    find_edible();
    int total = 0;
    for (int plant = 0; plant < plants; plant++) {
        if (!edible[plant]) continue;
        if (score[plant] > 0) add_arc(SOURCE, plant, score[plant]), total += score[plant];
        if (score[plant] < 0) add_arc(plant, SINK, -score[plant]);
        for (int i = 0; i < ward_count[plant]; i++)
            if (edible[wards[plant][i]]) add_arc(wards[plant][i], plant, INF);
    }
    while (find_levels())
        while (int flow = augment(SOURCE, INF)) total -= flow;
    printf("%d\n", total);
}
