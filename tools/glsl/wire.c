#include "tools/glsl/wire.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "api/memory.h"

/* A message is a run of blocks, each after its size. An empty block stands for null. */
static void put(Text *message, const void *block, size_t size)
{
    text_add_bytes(message, (const char *)&size, sizeof size);
    if (size)
        text_add_bytes(message, block, size);
}

static void put_string(Text *message, const char *string)
{
    put(message, string, string ? strlen(string) : 0);
}

static bool send_and_free(int socket, Text *message)
{
    size_t sent = 0;
    while (sent < message->length) {
        ssize_t count = send(socket, message->bytes + sent, message->length - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            break;
        sent += count < 0 ? 0 : (size_t)count;
    }
    bool is_whole = sent == message->length;
    text_free(message);
    return is_whole;
}

/* After a failure the socket is -1, and each further block is null. */
static void receive(int *socket, void *bytes, size_t size)
{
    while (size && *socket >= 0) {
        ssize_t count = recv(*socket, bytes, size, 0);
        if (count > 0) {
            bytes = (char *)bytes + count;
            size -= count;
        } else if (count == 0 || errno != EINTR) {
            *socket = -1;
        }
    }
}

/* Terminated. */
static void *take(int *socket)
{
    size_t size = 0;
    receive(socket, &size, sizeof size);
    if (size > (size_t)MAX_SHADER_MEMORY_MIB << 20)
        *socket = -1;
    if (!size || *socket < 0)
        return NULL;
    void *block = allocate(size + 1, 1);
    receive(socket, block, size);
    return block;
}

bool request_send(int socket, const Request *request)
{
    Text message = {0};
    text_add_bytes(&message, (const char *)request, sizeof *request);
    put(&message, request->sources, request->count * sizeof(ShaderSource));
    for (const ShaderSource *source = request->sources; source < request->sources + request->count;
         source++) {
        put(&message, source->text, source->length);
        put(&message, source->string_lengths,
            source->string_lengths ? source->string_count * sizeof(size_t) : 0);
    }
    return send_and_free(socket, &message);
}

bool request_receive(int socket, Request *request)
{
    receive(&socket, request, sizeof *request);
    ShaderSource *sources = take(&socket);
    request->sources = sources;
    request->count = sources ? request->count : 0;
    for (size_t i = 0; i < request->count; i++) {
        const char *text = take(&socket);
        sources[i].text = text ? text : copy_string("");
        sources[i].string_lengths = take(&socket);
        sources[i].string_count = sources[i].string_lengths ? sources[i].string_count : 0;
    }
    return socket >= 0;
}

void request_free(Request *request)
{
    for (size_t i = 0; i < request->count; i++) {
        free((void *)request->sources[i].text);
        free((void *)request->sources[i].string_lengths);
    }
    free((void *)request->sources);
    *request = (Request){0};
}

bool judgement_send(int socket, const Judgement *judgement)
{
    Text message = {0};
    text_add_bytes(&message, (const char *)judgement, sizeof *judgement);
    put_string(&message, judgement->reason);
    put(&message, judgement->remarks, judgement->remark_count * sizeof(Remark));
    for (size_t i = 0; i < judgement->remark_count; i++) {
        put_string(&message, judgement->remarks[i].message);
        put_string(&message, judgement->remarks[i].fix);
    }
    return send_and_free(socket, &message);
}

bool judgement_receive(int socket, Judgement *judgement)
{
    receive(&socket, judgement, sizeof *judgement);
    judgement->reason = take(&socket);
    judgement->remarks = take(&socket);
    judgement->remark_count = judgement->remarks ? judgement->remark_count : 0;
    for (size_t i = 0; i < judgement->remark_count; i++) {
        judgement->remarks[i].message = take(&socket);
        judgement->remarks[i].fix = take(&socket);
    }
    return socket >= 0;
}

void judgement_free(Judgement *judgement)
{
    for (size_t i = 0; i < judgement->remark_count; i++) {
        free(judgement->remarks[i].message);
        free(judgement->remarks[i].fix);
    }
    free(judgement->remarks);
    free(judgement->reason);
    *judgement = (Judgement){0};
}
