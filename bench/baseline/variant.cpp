// Writes another form of an edge list: variant real-weights|sparse-ids|shuffled|sorted FILE OUTPUT.
#include <algorithm>
#include <cinttypes>
#include <random>
#include <string>
#include <tuple>

#include "edge_file.h"

// One-to-one, and spread over all 63 bits.
static std::uint64_t sparse(std::uint64_t id) { return ((id + 1) * 0x9E3779B97F4A7C15) & INT64_MAX; }

int main(int count, char** words) {
    const std::string kind = count == 4 ? words[1] : "";
    if (kind != "real-weights" && kind != "sparse-ids" && kind != "shuffled" && kind != "sorted") {
        std::fputs("usage: variant real-weights|sparse-ids|shuffled|sorted FILE OUTPUT\n", stderr);
        return 2;
    }

    if (!std::freopen(words[3], "wb", stdout)) {
        std::perror(words[3]);
        return 5;
    }

    std::mt19937 random(1);
    auto edges = EdgeFile(words[2]).edges;
    if (kind == "shuffled") {
        std::shuffle(edges.begin(), edges.end(), random);
    } else if (kind == "sorted") {
        std::sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) { return std::tie(a.u, a.v) < std::tie(b.u, b.v); });
    }

    for (const Edge& edge : edges) {
        if (kind == "sparse-ids") {
            std::printf("%" PRIu64 " %" PRIu64 " %u\n", sparse(edge.u), sparse(edge.v), edge.weight);
        } else if (kind == "real-weights") {
            std::printf("%u %u %u.%09u\n", edge.u, edge.v, edge.weight, unsigned(random() % 1000000000));
        } else {
            std::printf("%u %u %u\n", edge.u, edge.v, edge.weight);
        }
    }

    return std::fflush(stdout) == 0 && !std::ferror(stdout) ? 0 : 5;
}
