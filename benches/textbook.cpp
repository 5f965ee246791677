// The yardstick for `judge solve`: scanf, one arc for every attack, a topological sort, Dinic.
#include <algorithm>
#include <cstdio>
#include <vector>

const long long INF = 1LL << 60;

struct Arc {
    int to, next;
    long long room;
};

std::vector<Arc> arcs;
std::vector<int> first, current, level;
int source, sink;

void add_arc(int from, int to, long long room) {
    arcs.push_back({to, first[from], room});
    first[from] = arcs.size() - 1;
    arcs.push_back({from, first[to], 0});
    first[to] = arcs.size() - 1;
}

bool find_levels() {
    level.assign(first.size(), -1);
    level[source] = 0;
    std::vector<int> queue{source};
    for (size_t i = 0; i < queue.size(); i++)
        for (int a = first[queue[i]]; a != -1; a = arcs[a].next)
            if (arcs[a].room > 0 && level[arcs[a].to] == -1) {
                level[arcs[a].to] = level[queue[i]] + 1;
                queue.push_back(arcs[a].to);
            }
    return level[sink] != -1;
}

long long augment(int node, long long limit) {
    if (node == sink) return limit;
    long long sent = 0;
    for (int &a = current[node]; a != -1; a = arcs[a].next) {
        if (arcs[a].room == 0 || level[arcs[a].to] != level[node] + 1) continue;
        long long flow = augment(arcs[a].to, std::min(limit - sent, arcs[a].room));
        arcs[a].room -= flow;
        arcs[a ^ 1].room += flow;
        sent += flow;
        if (sent == limit) break;
    }
    return sent;
}

int main() {
    int rows, columns;
    if (scanf("%d %d", &rows, &columns) != 2) return 1;
    int plants = rows * columns;
    std::vector<int> score(plants), guard_count(plants);
    std::vector<std::vector<int>> wards(plants);
    for (int plant = 0; plant < plants; plant++) {
        int attacks, row, column;
        if (scanf("%d %d", &score[plant], &attacks) != 2) return 1;
        while (attacks--) {
            if (scanf("%d %d", &row, &column) != 2) return 1;
            wards[plant].push_back(row * columns + column);
        }
        if (plant % columns > 0) wards[plant].push_back(plant - 1);
        for (int ward : wards[plant]) guard_count[ward]++;
    }

    std::vector<int> edible;
    for (int plant = 0; plant < plants; plant++)
        if (guard_count[plant] == 0) edible.push_back(plant);
    for (size_t i = 0; i < edible.size(); i++)
        for (int ward : wards[edible[i]])
            if (--guard_count[ward] == 0) edible.push_back(ward);

    source = plants;
    sink = plants + 1;
    first.assign(plants + 2, -1);
    long long total = 0;
    for (int plant : edible) {
        if (score[plant] > 0) add_arc(source, plant, score[plant]), total += score[plant];
        if (score[plant] < 0) add_arc(plant, sink, -score[plant]);
        for (int ward : wards[plant])
            if (guard_count[ward] == 0) add_arc(ward, plant, INF);
    }
    while (find_levels()) {
        current = first;
        total -= augment(source, INF);
    }
    printf("%lld\n", total);
}
