# Keeps only the rightmost attack in each row, drops the locked plants, then runs Dinic's algorithm.
import sys
from itertools import islice

INF = 10**9


def read_garden():
    numbers = map(int, sys.stdin.buffer.read().split())
    rows, columns = next(numbers), next(numbers)
    scores, wards = [], []
    for plant in range(rows * columns):
        scores.append(next(numbers))
        rightmost = [-1] * rows
        for row, column in islice(zip(numbers, numbers), next(numbers)):
            if column > rightmost[row]:
                rightmost[row] = column
        wards.append([r * columns + c for r, c in enumerate(rightmost) if c >= 0])
        if plant % columns > 0:
            wards[plant].append(plant - 1)
    return scores, wards


def edible_plants(wards):
    guard_count = [0] * len(wards)
    for guarded in wards:
        for ward in guarded:
            guard_count[ward] += 1
    order = [plant for plant, count in enumerate(guard_count) if count == 0]
    for plant in order:
        for ward in wards[plant]:
            guard_count[ward] -= 1
            if guard_count[ward] == 0:
                order.append(ward)
    return set(order)


def maximum_flow(room, source, sink):
    def augment(node, limit):
        if node == sink:
            return limit
        sent = 0
        while onward[node] and sent < limit:
            head = onward[node][-1]
            flow = augment(head, min(limit - sent, room[node][head]))
            room[node][head] -= flow
            room[head][node] += flow
            sent += flow
            if sent < limit or room[node][head] == 0:
                onward[node].pop()
        return sent

    total = 0
    while True:
        level, onward, queue = {source: 0}, {}, [source]
        for node in queue:
            onward[node], below = [], level[node] + 1
            for head, capacity in room[node].items():
                if capacity:
                    if head not in level:
                        level[head] = below
                        queue.append(head)
                    if level[head] == below:
                        onward[node].append(head)
        if sink not in level:
            return total
        total += augment(source, INF)


def main():
    scores, wards = read_garden()
    edible = edible_plants(wards)
    source, sink = len(scores), len(scores) + 1
    room = [{} for _ in range(sink + 1)]

    def add_arc(tail, head, capacity):
        room[tail][head], room[head][tail] = capacity, 0

    for plant in edible:
        if scores[plant] > 0:
            add_arc(source, plant, scores[plant])
        else:
            add_arc(plant, sink, -scores[plant])
        for ward in edible.intersection(wards[plant]):
            add_arc(ward, plant, INF)
    gains = sum(room[source].values())
    print(gains - maximum_flow(room, source, sink))


main()
