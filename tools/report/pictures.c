#include "tools/report/pictures.h"

#include "tools/report/child.h"
#include "trace/reader.h"

enum { THUMBNAILS = 12, THUMBNAIL_SIZE = 256, COPY_PICTURE_SIZE = 420, MOST_DEPARTURES = 3 };

/* The child's side. */
typedef struct Photographer {
    FILE *parent;
    const Wishes *wishes;
    Player *player;
    uint64_t next_thumbnail;
    size_t copies_taken, textures_taken;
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

static void hear_problem(void *listener, PlayProblem problem, const char *message)
{
    Photographer *photographer = listener;
    if (problem == PLAY_FAILURE)
        child_send_note(photographer->parent, "later pictures are left out, because the replay stopped",
                        message);
    else if (problem == PLAY_DEPARTURE && photographer->departures++ < MOST_DEPARTURES)
        child_send_note(photographer->parent, "pictures may differ from what the program drew", message);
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
    json_add_image(line, picture);
}

typedef enum Subject { SUBJECT_FRAME, SUBJECT_SOURCE, SUBJECT_RESULT, SUBJECT_TEXTURE } Subject;

static bool read_subject(Player *player, Subject subject, const Copy *copy, Picture *picture, Text *error)
{
    if (subject == SUBJECT_FRAME)
        return player_read_frame(player, picture, error);
    if (subject == SUBJECT_TEXTURE || (subject == SUBJECT_RESULT && copy->destination == TO_TEXTURE))
        return player_read_texture(player, copy->texture, picture, error);
    return player_read_framebuffer(player, subject == SUBJECT_SOURCE ? FRAMEBUFFER_READ : FRAMEBUFFER_DRAWN,
                                   picture, error);
}

/* `number` is that of a frame, of the copy's call, or of a wish for a texture. */
static void take(const Photographer *photographer, Subject subject, uint64_t number, const Copy *copy)
{
    static const char *const subjects[] = {"frame", "source", "result", "texture"};
    Picture picture = {0};
    Text error = {0};
    cJSON *line = cJSON_CreateObject();
    cJSON_AddStringToObject(line, "of", subjects[subject]);
    cJSON_AddNumberToObject(line, "number", (double)number);
    if (read_subject(photographer->player, subject, copy, &picture, &error))
        add_image(line, &picture,
                  subject == SUBJECT_FRAME || subject == SUBJECT_TEXTURE ? THUMBNAIL_SIZE
                                                                         : COPY_PICTURE_SIZE);
    else
        cJSON_AddStringToObject(line, "problem", text_string(&error));
    child_send(photographer->parent, line);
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

static void take_textures(Photographer *photographer, uint64_t n)
{
    const Wishes *wishes = photographer->wishes;
    for (size_t *next = &photographer->textures_taken;
         *next < wishes->texture_count && wishes->textures[*next].n == n; ++*next)
        take(photographer, SUBJECT_TEXTURE, *next, &(Copy){.texture = wishes->textures[*next].image});
}

static Played play_call(Photographer *photographer, const Call *call)
{
    take_textures(photographer, call->n);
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
           photographer->textures_taken < photographer->wishes->texture_count ||
           photographer->next_thumbnail < thumbnail_count(photographer->wishes);
}

static void photograph(const char *trace, const void *wishes, FILE *parent)
{
    Photographer photographer = {.parent = parent, .wishes = wishes};
    Text error = {0};
    TraceReader *reader = trace_open(trace, &error);
    if (reader)
        photographer.player =
            player_create((PlayerOptions){.complain = hear_problem, .listener = &photographer}, &error);
    if (!photographer.player)
        child_send_note(parent,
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

void pictures_take(const char *trace, const Wishes *wishes, uint64_t seconds, cJSON *data)
{
    cJSON *pictures = cJSON_AddArrayToObject(data, "pictures");
    cJSON *notes = cJSON_AddArrayToObject(data, "pictureNotes");
    if (!seconds)
        cJSON_AddItemToArray(notes,
                             cJSON_CreateString("the pictures are left out, as --replay-seconds 0 asks"));
    else if (wishes->frames || wishes->copy_count || wishes->texture_count)
        child_run((ChildJob){photograph, trace, wishes, seconds, "later pictures are left out"}, pictures,
                  notes);
}
