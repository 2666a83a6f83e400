#include "tools/trim/fingerprints.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "tools/common/options.h"
#include "tools/common/reopening.h"
#include "tools/replay/player.h"
#include "tools/replay/progress.h"

static void hear(void *listener, PlayProblem problem, const char *message)
{
    Fingerprints *taken = listener;
    if (problem == PLAY_FAILURE)
        snprintf(taken->trouble, sizeof taken->trouble, "%s", message);
}

/* What the frame's calls read back counts too, by whether it is what the program got. */
static void add_frame(Fingerprints *taken, Player *player, uint64_t differing_reads)
{
    Picture picture = {0};
    Text error = {0};
    uint64_t hash = differing_reads;
    if (player_read_frame(player, &picture, &error)) {
        size_t size = (size_t)picture.width * (size_t)picture.height * 4;
        hash = XXH3_64bits_withSeed(picture.pixels, size, differing_reads << 32 | (uint32_t)picture.width);
        taken->has_picture = true;
    }
    picture_free(&picture);
    text_free(&error);
    if (write(fileno(taken->file), &hash, sizeof hash) != sizeof hash) {
        hear(taken, PLAY_FAILURE, strerror(errno));
        _exit(EXIT_TROUBLE);
    }
    taken->count++;
}

static void play(Fingerprints *taken, const char *path, const char *lead, uint64_t first, uint64_t count)
{
    Text error = {0};
    Player *player =
        player_create((PlayerOptions){.complain = hear, .listener = taken, .verify = true}, &error);
    if (!player) {
        snprintf(taken->trouble, sizeof taken->trouble, "there is no driver to check with (%s)",
                 text_string(&error));
        return;
    }
    Input input;
    Progress progress = {0};
    Played played = PLAYED_EVENT;
    uint64_t earlier_reads = 0;
    input_reopen(&input, path);
    while (played != PLAYED_FAILURE && taken->count < count && input_next(&input)) {
        played = input.kind == EVENT_CALL ? player_call(player, &input.event.call)
                                          : player_fact(player, &input.event.fact);
        if (input.ends_frame) {
            uint64_t reads = player_counts(player)->differing_reads;
            if (input.frame >= first && played != PLAYED_FAILURE)
                add_frame(taken, player, reads - earlier_reads);
            earlier_reads = reads;
        }
        progress_glance(&progress, lead, &input);
    }
    progress_clear(&progress);
}

Fingerprints fingerprints_take(const char *path, FILE *file, uint64_t first, uint64_t count)
{
    Fingerprints *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED || !(shared->file = tmpfile()))
        die("cannot make a temporary file: %s", strerror(errno));
    signal(SIGCHLD, SIG_DFL);
    pid_t child = fork();
    if (!child) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(STDERR_FILENO, STDOUT_FILENO); /* which may be the trace's */
        if (file)
            dup2(fileno(file), STDIN_FILENO);
        play(shared, file ? "-" : path, file ? "checking " : "replaying ", first, count);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        hear(shared, PLAY_FAILURE, strerror(errno));
    else if (WIFSIGNALED(status))
        snprintf(shared->trouble, sizeof shared->trouble, "the driver crashed (%s)",
                 strsignal(WTERMSIG(status)));
    Fingerprints taken = *shared;
    munmap(shared, sizeof *shared);
    return taken;
}

void fingerprints_free(Fingerprints *fingerprints)
{
    if (fingerprints->file)
        fclose(fingerprints->file);
}

uint64_t fingerprints_compare(const Fingerprints *one, const Fingerprints *other)
{
    uint64_t alike = 0;
    uint64_t hashes[2];
    rewind(one->file);
    rewind(other->file);
    while (fread(&hashes[0], sizeof *hashes, 1, one->file) &&
           fread(&hashes[1], sizeof *hashes, 1, other->file) && hashes[0] == hashes[1])
        alike++;
    return alike;
}
