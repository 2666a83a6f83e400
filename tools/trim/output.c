#include "tools/trim/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/common/reopening.h"
#include "tools/replay/progress.h"
#include "trace/writer.h"

/* Threads, current contexts and call sites are written only once a line that is kept depends on them. */
typedef struct ThreadNote {
    int64_t id;
    CurrentFact current, written;
    UT_hash_handle hh;
} ThreadNote;

typedef struct SiteNote {
    int64_t id;
    Fact fact;
    Copies copies;
    UT_hash_handle hh;
} SiteNote;

typedef struct Output {
    TraceWriter *writer;
    int64_t thread, written_thread;
    ThreadNote *threads; /* that have a context, in either trace */
    SiteNote *sites;     /* that are not written yet */
} Output;

static void site_free(SiteNote *site)
{
    copies_free(&site->copies);
    free(site);
}

static SiteNote *take_site(Output *output, int64_t id)
{
    SiteNote *site = NULL;
    HASH_FIND(hh, output->sites, &id, sizeof id, site);
    if (site)
        HASH_DEL(output->sites, site);
    return site;
}

static void note_site(Output *output, const Fact *fact)
{
    SiteNote *site = take_site(output, fact->site.id);
    if (site)
        site_free(site);
    site = allocate(1, sizeof *site);
    site->id = fact->site.id;
    site->fact = fact_keep(fact, &site->copies);
    HASH_ADD(hh, output->sites, id, sizeof site->id, site);
}

static ThreadNote *find_thread(const Output *output)
{
    ThreadNote *thread = NULL;
    HASH_FIND(hh, output->threads, &output->thread, sizeof output->thread, thread);
    return thread;
}

static void write_thread(Output *output)
{
    if (output->written_thread != output->thread)
        trace_write_fact(output->writer, &(Fact){FACT_THREAD, .thread = {output->thread}});
    output->written_thread = output->thread;
}

static void write_current(Output *output, ThreadNote *thread, CurrentFact current)
{
    if (!thread || memcmp(&thread->written, &current, sizeof current) == 0)
        return;
    write_thread(output);
    trace_write_fact(output->writer, &(Fact){FACT_CURRENT, .current = current});
    thread->written = current;
}

/* A thread lets go of its context at once, since another may take it. */
static void note_current(Output *output, CurrentFact current, bool is_kept)
{
    ThreadNote *thread = find_thread(output);
    if (!thread) {
        thread = allocate(1, sizeof *thread);
        thread->id = output->thread;
        HASH_ADD(hh, output->threads, id, sizeof thread->id, thread);
    }
    thread->current = current;
    if (is_kept || current.context != thread->written.context)
        write_current(output, thread, is_kept ? current : (CurrentFact){0});
    if (!current.context) {
        HASH_DEL(output->threads, thread);
        free(thread);
    }
}

static void catch_up(Output *output)
{
    ThreadNote *thread = find_thread(output);
    write_thread(output);
    if (thread)
        write_current(output, thread, thread->current);
}

static void write_call(Output *output, const Call *call)
{
    SiteNote *site = take_site(output, call->site);
    if (site) {
        trace_write_fact(output->writer, &site->fact);
        site_free(site);
    }
    catch_up(output);
    trace_write_call(output->writer, call);
}

static void pass_fact(Output *output, const Fact *fact, bool is_kept)
{
    switch (fact->kind) {
    case FACT_THREAD:
        output->thread = fact->thread.id;
        break;
    case FACT_CURRENT:
        note_current(output, fact->current, is_kept);
        break;
    case FACT_SITE:
        note_site(output, fact);
        break;
    case FACT_CONTEXT:
    case FACT_CONTEXT_END:
    case FACT_SURFACE:
    case FACT_INTEROP:
        trace_write_fact(output->writer, fact);
        break;
    default:
        if (is_kept) {
            catch_up(output);
            trace_write_fact(output->writer, fact);
        }
        break;
    }
}

Trimmed trimmed_write(const Excerpt *excerpt, const EventSet *selection, bool compressed)
{
    Trimmed trimmed = {tmpfile()};
    if (!trimmed.file)
        die("cannot make a temporary file: %s", strerror(errno));
    Input input;
    Progress progress = {0};
    input_reopen(&input, excerpt->path);
    TraceHeader header = *trace_header(input.reader);
    header.run = ""; /* or it would pass for another process of the run */
    header.payload_window = 0;
    Output output = {trace_writer_create(fileno(trimmed.file), compressed, &header), 1, 1};
    for (uint64_t event = 0; event < excerpt->end_event && input_next(&input); event++) {
        bool is_earlier = event < excerpt->first_event;
        bool is_kept = !is_earlier || !selection || event_set_has(selection, event);
        if (input.kind == EVENT_FACT) {
            pass_fact(&output, &input.event.fact, is_kept);
            continue;
        }
        if (is_kept)
            write_call(&output, &input.event.call);
        trimmed.calls += is_kept;
        trimmed.first_frame += is_kept && is_earlier && input.ends_frame;
        progress_glance(&progress, "writing ", &input);
    }
    progress_clear(&progress);
    int error = trace_writer_finish(output.writer).error;
    if (error)
        die("cannot write a temporary file: %s", strerror(error));
    input_close(&input);
    HASH_FREE(output.threads, free);
    HASH_FREE(output.sites, site_free);
    return trimmed;
}

static bool copy_and_close(int from, int to)
{
    if (to < 0)
        return false;
    bool copied = copy_file(from, to);
    int cause = errno;
    if (close(to) != 0)
        return false;
    errno = cause;
    return copied;
}

/* No signal may come between the making of the second name and its removal. */
static bool replace_file(int from, const char *path, mode_t mode)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    char *target = realpath(path, NULL);
    Text beside = {0};
    text_printf(&beside, "%s.XXXXXX", target ? target : path);
    int to = mkstemp(beside.bytes);
    if (to >= 0)
        fchmod(to, mode); /* some file systems have no modes */
    bool replaced = copy_and_close(from, to) && rename(beside.bytes, target ? target : path) == 0;
    int cause = errno;
    if (!replaced && to >= 0)
        unlink(beside.bytes);
    text_free(&beside);
    free(target);
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return replaced;
}

uint64_t trimmed_save(const Trimmed *trimmed, const char *path)
{
    int from = fileno(trimmed->file);
    off_t size = lseek(from, 0, SEEK_END);
    lseek(from, 0, SEEK_SET);
    mode_t mask = umask(0);
    umask(mask);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    bool saved = strcmp(path, "-") == 0 ? copy_file(from, STDOUT_FILENO)
                 : exists && !S_ISREG(old.st_mode)
                     ? copy_and_close(from, open(path, O_WRONLY))
                     : replace_file(from, path, exists ? old.st_mode & ACCESSPERMS : DEFFILEMODE & ~mask);
    if (!saved)
        die("cannot write %s: %s", path, strerror(errno));
    return (uint64_t)size;
}
