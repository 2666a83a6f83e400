#include "tools/report/pictures.h"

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
#include "trace/reader.h"

enum { THUMBNAILS = 12, THUMBNAIL_SIZE = 256, COPY_PICTURE_SIZE = 420, MOST_DEPARTURES = 3 };

/* The child's side. It sends a line of JSON for each picture and each note. */
typedef struct Photographer {
    FILE *parent;
    const Wishes *wishes;
    Player *player;
    uint64_t next_thumbnail;
    size_t copies_taken;
    int departures;
} Photographer;

static const Copy *find_copy(const Wishes *wishes, uint64_t n)
{
    for (size_t i = 0; i < wishes->copy_count; i++)
        if (wishes->copies[i].n == n)
            return &wishes->copies[i];
    return NULL;
}

bool wishes_add_copy(Wishes *wishes, const Copy *copy)
{
    if (find_copy(wishes, copy->n))
        return true;
    if (wishes->copy_count == MOST_PICTURED_COPIES)
        return false;
    wishes->copies[wishes->copy_count++] = *copy;
    return true;
}

static void send_line(const Photographer *photographer, cJSON *line)
{
    char *text = cJSON_PrintUnformatted(line);
    fprintf(photographer->parent, "%s\n", text);
    fflush(photographer->parent);
    free(text);
    cJSON_Delete(line);
}

static void send_note(const Photographer *photographer, const char *lead, const char *cause)
{
    Text note = {0};
    text_printf(&note, "%s: %s", lead, cause);
    send_line(photographer, cJSON_CreateString(note.bytes));
    text_free(&note);
}

static void hear_problem(void *listener, PlayProblem problem, const char *message)
{
    Photographer *photographer = listener;
    if (problem == PLAY_FAILURE)
        send_note(photographer, "later pictures are left out, because the replay stopped", message);
    else if (problem == PLAY_DEPARTURE && photographer->departures++ < MOST_DEPARTURES)
        send_note(photographer, "pictures may differ from what the program drew", message);
}

/* The alpha that a copy takes from a window is often zero, and would hide the colours. */
static void show_colours(Picture *picture)
{
    const uint8_t *end = picture->pixels + (size_t)picture->width * picture->height * 4;
    for (const uint8_t *pixel = picture->pixels; pixel < end; pixel += 4) {
        if (pixel[0] || pixel[1] || pixel[2]) {
            picture_make_opaque(picture);
            return;
        }
    }
}

static void add_image(cJSON *line, Picture *picture, int size)
{
    cJSON_AddNumberToObject(line, "width", picture->width);
    cJSON_AddNumberToObject(line, "height", picture->height);
    show_colours(picture);
    picture_shrink(picture, size, size);
    Text png = {0};
    if (picture_encode(picture, &png)) {
        static const char scheme[] = "data:image/png;base64,";
        char *address = allocate(sizeof scheme + base64_length(png.length), 1);
        base64_encode(stpcpy(address, scheme), png.bytes, png.length);
        cJSON_AddStringToObject(line, "image", address);
        free(address);
    }
    text_free(&png);
}

typedef enum Subject { SUBJECT_FRAME, SUBJECT_SOURCE, SUBJECT_RESULT } Subject;

static bool read_subject(Player *player, Subject subject, const Copy *copy, Picture *picture, Text *error)
{
    if (subject == SUBJECT_FRAME)
        return player_read_frame(player, picture, error);
    if (subject == SUBJECT_RESULT && copy->destination == TO_TEXTURE)
        return player_read_texture(player, copy->texture, picture, error);
    return player_read_framebuffer(player, subject == SUBJECT_SOURCE ? FRAMEBUFFER_READ : FRAMEBUFFER_DRAWN,
                                   picture, error);
}

/* `number` is that of a frame, or of the copy's call. */
static void take(const Photographer *photographer, Subject subject, uint64_t number, const Copy *copy)
{
    static const char *const subjects[] = {"frame", "source", "result"};
    Picture picture = {0};
    Text error = {0};
    cJSON *line = cJSON_CreateObject();
    cJSON_AddStringToObject(line, "of", subjects[subject]);
    cJSON_AddNumberToObject(line, "number", (double)number);
    if (read_subject(photographer->player, subject, copy, &picture, &error))
        add_image(line, &picture, subject == SUBJECT_FRAME ? THUMBNAIL_SIZE : COPY_PICTURE_SIZE);
    else
        cJSON_AddStringToObject(line, "problem", text_string(&error));
    send_line(photographer, line);
    picture_free(&picture);
    text_free(&error);
}

static uint64_t thumbnail_count(const Wishes *wishes)
{
    return wishes->frames < THUMBNAILS ? wishes->frames : THUMBNAILS;
}

/* Thumbnails are spread evenly from the first frame to the last. */
static void take_frame_if_chosen(Photographer *photographer)
{
    uint64_t frame = player_counts(photographer->player)->frames - 1;
    uint64_t count = thumbnail_count(photographer->wishes);
    uint64_t next = photographer->next_thumbnail;
    if (next < count && (!next || frame >= next * (photographer->wishes->frames - 1) / (count - 1))) {
        take(photographer, SUBJECT_FRAME, frame, NULL);
        photographer->next_thumbnail++;
    }
}

static Played play_call(Photographer *photographer, const Call *call)
{
    const Copy *copy = find_copy(photographer->wishes, call->n);
    if (copy)
        take(photographer, SUBJECT_SOURCE, call->n, copy);
    Played played = player_call(photographer->player, call);
    if (copy && played != PLAYED_FAILURE && copy->destination != TO_NOTHING_SHOWN)
        take(photographer, SUBJECT_RESULT, call->n, copy);
    photographer->copies_taken += copy != NULL;
    if (played == PLAYED_FRAME)
        take_frame_if_chosen(photographer);
    return played;
}

static bool has_wishes_left(const Photographer *photographer)
{
    return photographer->copies_taken < photographer->wishes->copy_count ||
           photographer->next_thumbnail < thumbnail_count(photographer->wishes);
}

static void photograph(const char *trace, const Wishes *wishes, FILE *parent)
{
    Photographer photographer = {.parent = parent, .wishes = wishes};
    Text error = {0};
    TraceReader *reader = trace_open(trace, &error);
    if (reader)
        photographer.player =
            player_create((PlayerOptions){.complain = hear_problem, .listener = &photographer}, &error);
    if (!photographer.player)
        send_note(&photographer,
                  "the pictures are left out, because there is no driver to replay the trace on",
                  text_string(&error));
    Played played = photographer.player ? PLAYED_EVENT : PLAYED_FAILURE;
    while (played != PLAYED_FAILURE && has_wishes_left(&photographer)) {
        Event event;
        EventKind kind = trace_read(reader, &event);
        if (kind != EVENT_CALL && kind != EVENT_FACT)
            break;
        played = kind == EVENT_CALL ? play_call(&photographer, &event.call)
                                    : player_fact(photographer.player, &event.fact);
    }
    text_free(&error);
}

static void add_note(cJSON *notes, const char *note)
{
    cJSON_AddItemToArray(notes, cJSON_CreateString(note));
    say("%s", note);
}

static void receive(FILE *child, cJSON *pictures, cJSON *notes)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, child) > 0) {
        cJSON *item = cJSON_Parse(line);
        if (cJSON_IsObject(item)) {
            cJSON_AddItemToArray(pictures, item);
            continue;
        }
        if (cJSON_IsString(item))
            add_note(notes, item->valuestring);
        cJSON_Delete(item);
    }
    free(line);
}

static void note_early_end(cJSON *notes, int status, uint64_t seconds)
{
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS)
        return;
    Text note = {0};
    text_add(&note, "later pictures are left out, because ");
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        text_printf(&note, "the replay took more than %" PRIu64 " s; --replay-seconds allows more", seconds);
    else if (WIFSIGNALED(status))
        text_printf(&note, "the driver crashed in the replay (%s)", strsignal(WTERMSIG(status)));
    else
        text_add(&note, "the replay ended early");
    add_note(notes, note.bytes);
    text_free(&note);
}

static void become_photographer(const char *trace, const Wishes *wishes, uint64_t seconds, int parent)
{
    /* The page may be going to stdout, where a driver's chatter does not belong. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGALRM, SIG_DFL);
    alarm(seconds < INT32_MAX ? (unsigned)seconds : 0);
    photograph(trace, wishes, fdopen(parent, "w"));
    _exit(EXIT_SUCCESS);
}

void pictures_take(const char *trace, const Wishes *wishes, uint64_t seconds, cJSON *data)
{
    cJSON *pictures = cJSON_AddArrayToObject(data, "pictures");
    cJSON *notes = cJSON_AddArrayToObject(data, "pictureNotes");
    if (!seconds)
        cJSON_AddItemToArray(notes,
                             cJSON_CreateString("the pictures are left out, as --replay-seconds 0 asks"));
    if (!seconds || (!wishes->frames && !wishes->copy_count))
        return;
    int ends[2];
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        die("cannot start the replay: %s", strerror(errno));
    if (child == 0)
        become_photographer(trace, wishes, seconds, ends[1]);
    close(ends[1]);
    FILE *lines = fdopen(ends[0], "r");
    receive(lines, pictures, notes);
    fclose(lines);
    int status = 0;
    waitpid(child, &status, 0);
    note_early_end(notes, status, seconds);
}
