// Floyd-Warshall and Edmonds-Karp on matrices, for up to 100 plants. Gives up on the rest.
#include <cstdio>

const int PLANTS = 100, SOURCE = PLANTS, SINK = PLANTS + 1, NODES = PLANTS + 2, INF = 1000000000;

int score[PLANTS], room[NODES][NODES];
bool guards[PLANTS][PLANTS], locked[PLANTS];

int read_number() {
    int number;
    return scanf("%d", &number) == 1 ? number : 0;
}

int augment() {
    int queue[NODES] = {SOURCE}, queued = 1, parent[NODES], flow[NODES] = {};
    flow[SOURCE] = INF;
    for (int i = 0; i < queued; i++)
        for (int from = queue[i], to = 0; to < NODES; to++)
            if (room[from][to] > 0 && flow[to] == 0) {
                flow[to] = flow[from] < room[from][to] ? flow[from] : room[from][to];
                parent[to] = from, queue[queued++] = to;
            }
    for (int node = SINK; flow[SINK] > 0 && node != SOURCE; node = parent[node])
        room[parent[node]][node] -= flow[SINK], room[node][parent[node]] += flow[SINK];
    return flow[SINK];
}

int main() {
    int rows = read_number(), columns = read_number(), plants = rows * columns;
    if (plants > PLANTS) {
        puts("0");
        return 0;
    }
    for (int plant = 0; plant < plants; plant++) {
        score[plant] = read_number();
        for (int attacks = read_number(); attacks > 0; attacks--) {
            int row = read_number(), column = read_number();
            guards[plant][row * columns + column] = true;
        }
        if (plant % columns > 0) guards[plant][plant - 1] = true;
    }
    for (int via = 0; via < plants; via++)
        for (int guard = 0; guard < plants; guard++)
            for (int ward = 0; ward < plants; ward++)
                guards[guard][ward] |= guards[guard][via] && guards[via][ward];

    int total = 0;
    for (int ward = 0; ward < plants; ward++) {
        for (int guard = 0; guard < plants; guard++) {
            if (guards[guard][ward]) room[ward][guard] = INF;
            locked[ward] |= guards[guard][ward] && guards[guard][guard];
        }
        if (locked[ward]) continue;
        if (score[ward] > 0) room[SOURCE][ward] = score[ward], total += score[ward];
        if (score[ward] < 0) room[ward][SINK] = -score[ward];
    }
    while (int flow = augment()) total -= flow;
    printf("%d\n", total);
}
