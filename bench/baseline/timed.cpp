// Runs a command, and appends its wall seconds and peak resident bytes to a file: timed FILE COMMAND...
// GNU time gives only hundredths of a second, which is a tenth of a short run.
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstring>

int main(int count, char** words) {
    if (count < 3) {
        std::fputs("usage: timed FILE COMMAND...\n", stderr);
        return 2;
    }

    const auto start = std::chrono::steady_clock::now();
    pid_t child;
    if (const int error = posix_spawnp(&child, words[2], nullptr, nullptr, words + 2, environ)) {
        std::fprintf(stderr, "%s: %s\n", words[2], std::strerror(error));
        return 5;
    }

    int status;
    rusage usage;
    if (wait4(child, &status, 0, &usage) != child) {
        std::perror("wait4");
        return 5;
    }

    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::FILE* file = std::fopen(words[1], "a");
    if (!file || std::fprintf(file, "%.6f %ld\n", seconds.count(), 1024 * usage.ru_maxrss) < 0 || std::fclose(file) != 0) {
        std::perror(words[1]);
        return 5;
    }

    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
