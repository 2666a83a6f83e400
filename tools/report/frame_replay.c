#include "tools/report/frame_replay.h"

#include <string.h>

#include "tools/report/child.h"
#include "tools/why/why.h"

/* A picture is sent as a patch on the one before, and now and then whole, so that the page can step back. */
enum { LARGEST_SIDE = 1024, MOST_PATCHES = 100, MOST_BYTES = 64 << 20 };

static const char loss[] = "the frame's verdicts are left out";

typedef struct Sender {
    FILE *parent;
    Picture previous;
    int patches;
    size_t bytes;
} Sender;

static uint8_t *pixel_at(const Picture *picture, int x, int y)
{
    return picture->pixels + 4 * ((size_t)y * picture->width + x);
}

/* Adds the smallest rectangle that holds all that is not transparent, if there is any. */
static void add_patch(cJSON *step, const char *key, const Picture *picture)
{
    int left = picture->width, top = picture->height, right = -1, bottom = -1;
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            if (pixel_at(picture, x, y)[3]) {
                left = x < left ? x : left;
                right = x > right ? x : right;
                top = y < top ? y : top;
                bottom = y;
            }
        }
    }
    Picture part = {0};
    if (!picture_create(&part, right - left + 1, bottom - top + 1))
        return;
    for (int y = top; y <= bottom; y++)
        memcpy(pixel_at(&part, 0, y - top), pixel_at(picture, left, y), 4 * (size_t)part.width);
    cJSON *patch = cJSON_AddObjectToObject(step, key);
    cJSON_AddNumberToObject(patch, "x", left);
    cJSON_AddNumberToObject(patch, "y", top);
    json_add_image(patch, &part);
    picture_free(&part);
}

/* `shown` is the picture as it was shrunk from `width` by `height`. A single pixel stays marked. */
static void add_mask(cJSON *step, const uint8_t *mask, int width, int height, const Picture *shown)
{
    Picture marks = {0};
    if (!mask || !memchr(mask, 1, (size_t)width * height) ||
        !picture_create(&marks, shown->width, shown->height))
        return;
    for (int64_t y = 0; y < height; y++)
        for (int64_t x = 0; x < width; x++)
            if (*mask++)
                pixel_at(&marks, (int)(x * marks.width / width), (int)(y * marks.height / height))[3] =
                    UINT8_MAX;
    add_patch(step, "mask", &marks);
    picture_free(&marks);
}

static void add_change(Sender *sender, cJSON *step, Picture *picture)
{
    Picture *previous = &sender->previous;
    if (previous->width != picture->width || previous->height != picture->height ||
        sender->patches++ == MOST_PATCHES) {
        picture_free(previous);
        *previous = (Picture){0};
        sender->patches = 0;
        cJSON_AddTrueToObject(step, "whole");
        if (!picture_create(previous, picture->width, picture->height))
            return;
    }
    size_t size = 4 * (size_t)picture->width * picture->height;
    if (memcmp(picture->pixels, previous->pixels, size) == 0)
        return;
    for (size_t at = 0; at < size; at += 4) {
        if (memcmp(picture->pixels + at, previous->pixels + at, 4) == 0)
            memset(picture->pixels + at, 0, 4);
        else
            memcpy(previous->pixels + at, picture->pixels + at, 4);
    }
    add_patch(step, "patch", picture);
}

static void send_picture(void *listener, uint64_t n, Picture *picture, const uint8_t *mask)
{
    Sender *sender = listener;
    if (!picture || sender->bytes > MOST_BYTES)
        return;
    int width = picture->width, height = picture->height;
    cJSON *step = cJSON_CreateObject();
    cJSON_AddStringToObject(step, "of", "picture");
    cJSON_AddNumberToObject(step, "n", (double)n);
    cJSON_AddItemToObject(step, "size", cJSON_CreateIntArray((const int[]){width, height}, 2));
    picture_make_opaque(picture);
    picture_shrink(picture, LARGEST_SIDE, LARGEST_SIDE);
    cJSON_AddItemToObject(step, "shown",
                          cJSON_CreateIntArray((const int[]){picture->width, picture->height}, 2));
    add_mask(step, mask, width, height, picture);
    add_change(sender, step, picture);
    sender->bytes += child_send(sender->parent, step);
    if (sender->bytes > MOST_BYTES)
        child_send_note(sender->parent, "the later draws have no pictures", "the page would be too large");
}

static void send_explanation(FILE *parent, const char *of, const Explanation *explanation)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "of", of);
    cJSON_AddNumberToObject(json, "n", (double)explanation->n);
    cJSON_AddStringToObject(json, "fn", explanation->n ? functions[explanation->function].name : "");
    cJSON_AddStringToObject(json, "cause", cause_name(explanation->cause));
    cJSON_AddStringToObject(json, "message", text_string(&explanation->message));
    cJSON_AddStringToObject(json, "notes", text_string(&explanation->notes));
    cJSON_AddStringToObject(json, "fix", text_string(&explanation->fix));
    cJSON *calls = cJSON_AddArrayToObject(json, "calls");
    for (size_t i = 0; i < explanation->call_count; i++)
        cJSON_AddItemToArray(calls, cJSON_CreateNumber((double)explanation->calls[i]));
    child_send(parent, json);
}

static void inquire(const char *trace, const void *frame, FILE *parent)
{
    Sender sender = {parent};
    Inquiry inquiry = {ABOUT_FRAME, *(const uint64_t *)frame, .is_rereading = true,
                       .after_draw = send_picture, .listener = &sender};
    Answer answer = {0};
    Text error = {0};
    if (!why_answer(trace, &inquiry, &answer, &error)) {
        child_send_note(parent, loss, text_string(&error));
        return;
    }
    send_explanation(parent, "frame", &answer.lead);
    for (size_t i = 0; i < answer.draw_count; i++)
        send_explanation(parent, "draw", &answer.draws[i]);
    char *rest = NULL;
    for (char *line = answer.caveats.length ? strtok_r(answer.caveats.bytes, "\n", &rest) : NULL; line;
         line = strtok_r(NULL, "\n", &rest))
        child_send_note(parent, "the verdicts may be wrong", line);
}

void frame_replay(const char *trace, uint64_t frame, uint64_t seconds, cJSON *json)
{
    cJSON *replay = cJSON_AddArrayToObject(json, "replay");
    child_run((ChildJob){inquire, trace, &frame, seconds, loss}, replay,
              cJSON_AddArrayToObject(json, "notes"));
}
