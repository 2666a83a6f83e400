#include "tools/report/child.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/memory.h"
#include "tools/common/options.h"
#include "trace/base64.h"

size_t child_send(FILE *parent, cJSON *object)
{
    char *text = cJSON_PrintUnformatted(object);
    size_t length = strlen(text);
    fprintf(parent, "%s\n", text);
    fflush(parent);
    free(text);
    cJSON_Delete(object);
    return length;
}

void child_send_note(FILE *parent, const char *lead, const char *cause)
{
    Text note = {0};
    text_printf(&note, "%s: %s", lead, cause);
    child_send(parent, cJSON_CreateString(note.bytes));
    text_free(&note);
}

void json_add_image(cJSON *object, const Picture *picture)
{
    Text png = {0};
    if (picture_encode(picture, &png)) {
        static const char scheme[] = "data:image/png;base64,";
        char *address = allocate(sizeof scheme + base64_length(png.length), 1);
        base64_encode(stpcpy(address, scheme), png.bytes, png.length);
        cJSON_AddStringToObject(object, "image", address);
        free(address);
    }
    text_free(&png);
}

static void add_note(cJSON *notes, const char *note)
{
    cJSON_AddItemToArray(notes, cJSON_CreateString(note));
    say("%s", note);
}

static void receive(FILE *child, cJSON *objects, cJSON *notes)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, child) > 0) {
        cJSON *item = cJSON_Parse(line);
        if (cJSON_IsObject(item)) {
            cJSON_AddItemToArray(objects, item);
            continue;
        }
        if (cJSON_IsString(item))
            add_note(notes, item->valuestring);
        cJSON_Delete(item);
    }
    free(line);
}

static void note_early_end(cJSON *notes, int status, ChildJob job)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS)
        return;
    Text note = {0};
    text_printf(&note, "%s, because ", job.loss);
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        text_printf(&note, "the replay took more than %" PRIu64 " s; --replay-seconds allows more",
                    job.seconds);
    else if (WIFSIGNALED(status))
        text_printf(&note, "the driver crashed in the replay (%s)", strsignal(WTERMSIG(status)));
    else
        text_add(&note, "the replay ended early");
    add_note(notes, note.bytes);
    text_free(&note);
}

static void become_child(ChildJob job, int parent)
{
    /* The page may be going to stdout, where a driver's chatter does not belong. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGALRM, SIG_DFL);
    alarm(job.seconds < INT32_MAX ? (unsigned)job.seconds : 0);
    if (strcmp(job.trace, "-") == 0)
        lseek(STDIN_FILENO, 0, SEEK_SET);
    job.work(job.trace, job.order, fdopen(parent, "w"));
    _exit(EXIT_SUCCESS);
}

void child_run(ChildJob job, cJSON *objects, cJSON *notes)
{
    int ends[2];
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        die("cannot start the replay: %s", strerror(errno));
    if (child == 0)
        become_child(job, ends[1]);
    close(ends[1]);
    FILE *lines = fdopen(ends[0], "r");
    receive(lines, objects, notes);
    fclose(lines);
    int status = 0;
    waitpid(child, &status, 0);
    note_early_end(notes, status, job);
}
