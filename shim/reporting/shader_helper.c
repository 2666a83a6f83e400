#include "shim/reporting/shader_helper.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "api/memory.h"
#include "findings/launch.h"
#include "findings/shader_queue.h"
#include "findings/shared_counts.h"
#include "shim/reporting/helper.h"
#include "shim/runtime/lock.h"

/* The game's exit waits this long for any one job. */
enum { PATIENCE_SECONDS = 20 };
enum { MOST_WAITING_BYTES = 256 << 20 };

/* A program that closes the queue's descriptor gets a new helper, and the former one finishes its jobs. */
typedef struct ShaderHelper {
    Output queue;
    ShaderBoard *board;
    struct ShaderHelper *former;
} ShaderHelper;

static struct {
    _Atomic(ShaderHelper *) latest;
    bool is_sending;                                 /* which one thread does at a time */
    char obstacle[sizeof((UncheckedBuilds){0}).why]; /* why nothing more can be sent, or empty */
} helpers;

/* Returns false with errno set. Passing the limit on the size of files would raise SIGXFSZ. */
static bool create_queue(ShaderHelper *helper)
{
    struct rlimit limit;
    errno = EFBIG;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < sizeof(ShaderBoard))
        return false;
    int file = memfd_create("glvet-shaders", MFD_CLOEXEC);
    if (file < 0)
        return false;
    bool is_held = ftruncate(file, sizeof(ShaderBoard)) == 0 && fcntl(file, F_SETFL, O_APPEND) == 0 &&
                   output_hold(&helper->queue, file);
    close(file); /* before the lock is taken, as it would end that */
    int queue = helper->queue.descriptor;
    if (!is_held || fcntl(queue, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0)
        return false;
    helper->board = mmap(NULL, sizeof(ShaderBoard), PROT_READ | PROT_WRITE, MAP_SHARED, queue, 0);
    if (helper->board == MAP_FAILED)
        return false;
    madvise(helper->board, sizeof(ShaderBoard), MADV_DONTFORK);
    helper->board->signature = BOARD_SIGNATURE;
    return true;
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* Returns 0 or an errno value. */
static int start_process(const ShaderHelper *helper, const Settings *settings, const Reporter *reporter)
{
    int64_t offset = 0;
    int descriptors[HELPER_DESCRIPTORS] = {[QUEUE_DESCRIPTOR] = helper->queue.descriptor,
                                           [FINDINGS_DESCRIPTOR] = reporter_lend_findings_file(reporter),
                                           [STDERR_FILENO] = reporter_lend_messages(reporter),
                                           [COUNTS_DESCRIPTOR] = shared_counts_lend(&offset)};
    char entry[24];
    snprintf(entry, sizeof entry, "%" PRId64, offset);
    // clang-format off
    const char *arguments[] = {
        "shaders", entry,
        "target", settings->target_text,
        "findings", descriptors[FINDINGS_DESCRIPTOR] < 0 ? "" : settings->findings,
        "repeat", settings->repeat ? "on" : "off",
        "enable", or_empty(settings->enable.text),
        "disable", or_empty(settings->disable.text),
        "suppress", or_empty(settings->suppress),
        "write-suppressions", or_empty(settings->write_suppressions),
        NULL};
    // clang-format on
    int error = helper_start_with(arguments, descriptors);
    for (int i = 0; i < HELPER_DESCRIPTORS; i++)
        if (i != QUEUE_DESCRIPTOR && descriptors[i] >= 0)
            close(descriptors[i]);
    return error;
}

static ShaderHelper *start_helper(const Settings *settings, const Reporter *reporter)
{
    if (has_confined_itself()) {
        snprintf(helpers.obstacle, sizeof helpers.obstacle,
                 "the process is in a sandbox of its own making; glvet check can do it from a trace");
        return NULL;
    }
    ShaderHelper *helper = allocate(1, sizeof *helper);
    int error = create_queue(helper) ? start_process(helper, settings, reporter) : errno;
    if (!error) {
        helper->former = helpers.latest;
        helpers.latest = helper;
        return helper;
    }
    snprintf(helpers.obstacle, sizeof helpers.obstacle, "cannot start %s: %s", helper_path(),
             strerror(error));
    output_close(&helper->queue);
    free(helper);
    return NULL;
}

static bool has_ended(const ShaderBoard *board)
{
    return board->helper & FUTEX_OWNER_DIED;
}

/* Returns null, or why the job was not sent. */
static const char *append(const Text *job, const Settings *settings, const Reporter *reporter)
{
    ShaderHelper *helper = helpers.latest;
    if (!*helpers.obstacle && !(helper && output_is_intact(&helper->queue)))
        helper = start_helper(settings, reporter);
    if (*helpers.obstacle || !helper)
        return helpers.obstacle;
    ShaderBoard *board = helper->board;
    if (has_ended(board))
        return "the process that checks them has ended";
    if (board->waiting + job->length > MOST_WAITING_BYTES)
        return "they came faster than they could be checked";
    board->waiting += job->length;
    if (!output_write(&helper->queue, job)) {
        snprintf(helpers.obstacle, sizeof helpers.obstacle, "cannot pass them on: %s", strerror(errno));
        return helpers.obstacle;
    }
    board->sent++;
    board_wake(&board->sent);
    return NULL;
}

void shader_helper_send(const Text *job, const Settings *settings, const Reporter *reporter, Tally *tally)
{
    lock_take_turn(&helpers.is_sending);
    tally->unchecked.count++;
    lock_step_out();
    const char *obstacle = append(job, settings, reporter);
    lock_step_in();
    if (obstacle && !*tally->unchecked.why)
        snprintf(tally->unchecked.why, sizeof tally->unchecked.why, "%s", obstacle);
    helpers.is_sending = false;
}

void shader_helper_relay(void (*record)(const Fact *fact))
{
    for (const ShaderHelper *helper = helpers.latest; helper; helper = helper->former) {
        for (ShaderBoard *board = helper->board; board->findings_taken != board->findings_made;
             board->findings_taken++) {
            const BoardFinding *finding = &board->findings[board->findings_taken % BOARD_FINDINGS];
            const Rule *rule = &rules[finding->rule];
            record(&(Fact){FACT_FINDING, .finding = {(int64_t)finding->call, severity_names[rule->severity],
                                                     rule->id, finding->message}});
        }
    }
}

static void await_jobs(ShaderBoard *board)
{
    uint32_t sent = board->sent;
    uint32_t done = board->done;
    for (time_t since = helper_seconds(); done < sent && !board->is_counted && !has_ended(board) &&
                                          helper_seconds() - since < PATIENCE_SECONDS;
         done = board->done) {
        board_nap(&board->done, done);
        since = board->done == done ? since : helper_seconds();
    }
}

void shader_helper_finish(Tally *tally)
{
    for (const ShaderHelper *helper = helpers.latest; helper; helper = helper->former) {
        await_jobs(helper->board);
        board_count(helper->board, tally);
    }
}

void shader_helper_forget(void)
{
    for (ShaderHelper *helper = helpers.latest, *former = NULL; helper; helper = former) {
        former = helper->former;
        output_close(&helper->queue);
        free(helper);
    }
    memset(&helpers, 0, sizeof helpers);
}
