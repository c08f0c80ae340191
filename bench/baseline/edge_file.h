// What the benchmark's C++ programs share: reading lines "u v w" of 32-bit numbers, and a clock.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

using Vertex = std::uint32_t;

struct Edge {
    Vertex u, v;
    std::uint32_t weight;
};

struct EdgeFile {
    std::vector<Edge> edges;
    std::size_t id_bound = 0;

    explicit EdgeFile(const char* path) {
        std::FILE* file = std::fopen(path, "rb");
        if (!file) {
            std::perror(path);
            std::exit(3);
        }

        Bytes bytes{file};
        for (Edge edge; read(bytes, edge.u) && read(bytes, edge.v) && read(bytes, edge.weight);) {
            edges.push_back(edge);
            id_bound = std::max<std::size_t>(id_bound, std::max(edge.u, edge.v) + 1ULL);
        }

        std::fclose(file);
    }

    // Gaps between the ids are not vertices.
    std::size_t count_vertices() const {
        std::vector<char> is_named(id_bound);
        for (const Edge& edge : edges) {
            is_named[edge.u] = is_named[edge.v] = 1;
        }

        return std::count(is_named.begin(), is_named.end(), 1);
    }

private:
    struct Bytes {
        std::FILE* file;
        std::vector<unsigned char> block = std::vector<unsigned char>(1 << 18);
        std::size_t at = 0, end = 0;

        int next() {
            if (at == end) {
                at = 0;
                end = std::fread(block.data(), 1, block.size(), file);
            }

            return at < end ? block[at++] : EOF;
        }
    };

    static bool read(Bytes& bytes, std::uint32_t& number) {
        int next = bytes.next();
        while (next != EOF && next <= ' ') {
            next = bytes.next();
        }

        if (next == EOF) {
            return false;
        }

        std::uint32_t value = 0;
        for (; next >= '0' && next <= '9'; next = bytes.next()) {
            value = 10 * value + (next - '0');
        }

        number = value;
        if (next > ' ') {
            std::fputs("expected lines of three whole numbers, none negative\n", stderr);
            std::exit(3);
        }

        return true;
    }
};

class Stopwatch {
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

public:
    double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(); }
};
