/* glvet shaders: the process that checks a game's shaders and prints their findings, while the game goes on
 * and after it has crashed. Its arguments are the offset of the game's entry in the shared counts, and then
 * the names and values of settings. findings/shader_queue.h has the rest. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "api/memory.h"
#include "findings/reporter.h"
#include "findings/shader_queue.h"
#include "findings/shared_counts.h"
#include "tools/common/options.h"
#include "tools/shaders/check.h"
#include "tools/symbols/symbols.h"
#include "trace/ring/ring.h"
#include "validators/offline.h"

/* Where there is no core to spare, the game comes first. */
enum { NICENESS = 10 };

static struct {
    Output queue;
    ShaderBoard *board;
    Reporter *reporter;
    Symbols *symbols;
    const Job *job;
} helper;

static void locate(uint32_t site)
{
    if (!helper.job->places.count)
        return;
    Fact fact = {FACT_SITE, .site = *(const SiteFact *)helper.job->places.items};
    fact.site.id = site;
    symbols_resolve(helper.symbols, &fact.site);
    reporter_fact(helper.reporter, &fact);
}

static void print_finding(void *reporter, const Finding *finding)
{
    ShaderBoard *board = helper.board;
    if (helper.job->places.count > 1)
        reporter_fact(reporter, &(Fact){FACT_BACKTRACE, .backtrace = {helper.job->places}});
    reporter_report(reporter, finding);
    if (board->findings_made - board->findings_taken == BOARD_FINDINGS)
        return;
    BoardFinding *copy = &board->findings[board->findings_made % BOARD_FINDINGS];
    *copy = (BoardFinding){finding->call->n, finding->rule};
    snprintf(copy->message, sizeof copy->message, "%s", finding->message);
    board->findings_made++;
}

/* The caller frees. Null until the whole job is there. */
static char *read_job(off_t offset, uint64_t *size)
{
    int queue = helper.queue.descriptor;
    if (pread(queue, size, sizeof *size, offset) != sizeof *size)
        return NULL;
    char *bytes = allocate(1, *size);
    if (pread(queue, bytes, *size, offset) == (ssize_t)*size)
        return bytes;
    free(bytes);
    return NULL;
}

static bool do_job(const Offline *offline, off_t *offset)
{
    uint64_t size = 0;
    char *bytes = read_job(*offset, &size);
    if (!bytes)
        return false;
    Job job;
    job_read(&job, bytes);
    helper.job = &job;
    shaders_check(offline_thread(offline), &job.build);
    helper.job = NULL;
    job_free(&job);
    free(bytes);

    ShaderBoard *board = helper.board;
    *offset += (off_t)size;
    fallocate(helper.queue.descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, sizeof *board,
              *offset - (off_t)sizeof *board);
    board->waiting -= (uint32_t)size;
    board->tally.unchecked = validator_requirements(offline_validator(offline))->unchecked;
    board->done++;
    board_wake(&board->done);
    return true;
}

static bool game_holds_queue(void)
{
    struct flock lock = {.l_type = F_WRLCK};
    return fcntl(helper.queue.descriptor, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

static void serve(const Settings *settings)
{
    ValidatorHost host = {helper.reporter, reporter_admit, print_finding, .enabled = settings->enable.rules};
    Offline *offline = offline_create(&settings->targets, &host);
    for (off_t offset = sizeof(ShaderBoard); !helper.board->is_counted;) {
        uint32_t sent = helper.board->sent;
        bool has_game = game_holds_queue();
        if (do_job(offline, &offset))
            continue;
        if (!has_game)
            break;
        board_nap(&helper.board->sent, sent);
    }
    offline_destroy(offline);
}

/* The layer has complained of the settings already. */
static Reporter *create_reporter(Settings *settings, char **words)
{
    Text complaints = {0};
    settings_defaults(settings);
    for (; words[0] && words[1]; words += 2)
        if (*words[1] && setting_exists(words[0]))
            settings_set(settings, words[0], words[1], &complaints);
    ReporterHost host = {&helper.board->tally, .findings_descriptor = FINDINGS_DESCRIPTOR, .locate = locate};
    Reporter *reporter = reporter_create(settings, &host, &complaints);
    text_free(&complaints);
    return reporter;
}

/* glslang's process is to inherit none of the game's files. */
static void hide_descriptors(void)
{
    fcntl(COUNTS_DESCRIPTOR, F_SETFD, FD_CLOEXEC);
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(nothing, stream);
}

static int run(int argc, char **argv)
{
    helper.board = mmap(NULL, sizeof(ShaderBoard), PROT_READ | PROT_WRITE, MAP_SHARED, QUEUE_DESCRIPTOR, 0);
    if (argc < 2 || helper.board == MAP_FAILED || !output_hold(&helper.queue, QUEUE_DESCRIPTOR))
        die("shaders is started by the layer; to check a game's shaders, use: glvet run -- PROGRAM");
    ring_show_death(&helper.board->helper);
    if (helper.board->signature != BOARD_SIGNATURE)
        die("libglvet.so and the glvet command are from different builds");
    static Settings settings;
    helper.reporter = create_reporter(&settings, argv + 2);
    helper.symbols = symbols_create();
    hide_descriptors();
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    serve(&settings);

    /* For a game that did not live to take the counts. */
    ProcessCounts *entry = shared_counts_borrow(COUNTS_DESCRIPTOR, (int64_t)option_number("entry", argv[1]));
    if (entry)
        board_count(helper.board, &entry->tally);
    shared_counts_give_back(COUNTS_DESCRIPTOR);
    symbols_destroy(helper.symbols);
    reporter_destroy(helper.reporter);
    return EXIT_SUCCESS;
}

const Command shaders_command = {
    .name = "shaders", .usage = "", .options = (const Option[]){{0}}, .run = run};
