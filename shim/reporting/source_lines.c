#include "shim/reporting/source_lines.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "api/hash.h"
#include "api/memory.h"
#include "findings/launch.h"
#include "findings/output.h"
#include "findings/symbol_protocol.h"
#include "shim/reporting/helper.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/messages.h"

/* Enough to open a large game's debug file on a busy machine. A game waits this long once at most. */
enum { PATIENCE_SECONDS = 10 };

typedef struct Answer {
    char *question;
    char *packet; /* the frames point into it */
    SiteFact frames[SYMBOL_FRAMES];
    size_t count;
    UT_hash_handle hh;
} Answer;

static Answer *answers;
static Output idle_connection; /* a thread takes it away while it asks, and a second one makes its own */
static bool has_given_up;

static bool connect_to_helper(Output *connection)
{
    if (output_is_intact(connection))
        return true;
    if (has_confined_itself()) {
        say_now("process %d is in a sandbox of its own making, so its findings have no source lines",
                (int)getpid());
        return false;
    }
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    bool is_connected =
        helper_start((const char *[]){"symbols", NULL}, ends[1], -1) == 0 && output_hold(connection, ends[0]);
    close(ends[0]);
    close(ends[1]);
    return is_connected;
}

/* Returns the length of the answer, or 0 or less when there is none. */
static ssize_t ask(Output *connection, const char *question, char *packet)
{
    if (!connect_to_helper(connection) ||
        send(connection->descriptor, question, strlen(question), MSG_NOSIGNAL | MSG_DONTWAIT) < 0)
        return -1;
    for (time_t deadline = helper_seconds() + PATIENCE_SECONDS; helper_seconds() < deadline;) {
        poll(&(struct pollfd){.fd = connection->descriptor, .events = POLLIN}, 1, 1000);
        if (!output_is_intact(connection))
            return -1;
        ssize_t length = recv(connection->descriptor, packet, SYMBOL_PACKET_SIZE, MSG_DONTWAIT);
        if (length >= 0 || (errno != EAGAIN && errno != EINTR))
            return length;
    }
    return -1;
}

static ssize_t ask_outside_lock(const char *question, char *packet)
{
    Output connection = idle_connection;
    idle_connection = (Output){0};
    lock_step_out();
    ssize_t length = ask(&connection, question, packet);
    lock_step_in();
    has_given_up |= length <= 0;
    if (has_given_up || idle_connection.is_open)
        output_close(&connection);
    else
        idle_connection = connection;
    return length;
}

static const char *take_string(const char **at, const char *end)
{
    const char *string = *at;
    *at += strlen(string);
    *at += *at < end;
    return string;
}

static void fill_answer(Answer *answer, const SiteFact *place)
{
    char *packet = allocate(1, SYMBOL_PACKET_SIZE);
    ssize_t length = has_given_up || !*place->module ? 0 : ask_outside_lock(answer->question, packet);
    size_t size = length > 0 ? (size_t)length : 0;
    answer->packet = copy_text(packet, size);
    free(packet);
    const char *at = answer->packet;
    const char *end = at + size;
    do {
        SiteFact *frame = &answer->frames[answer->count++];
        *frame = (SiteFact){.module = place->module, .offset = place->offset};
        frame->function = take_string(&at, end);
        frame->file = take_string(&at, end);
        frame->line = strtoll(take_string(&at, end), NULL, 10);
    } while (at < end && answer->count < SYMBOL_FRAMES);
}

List source_lines_find(const SiteFact *place)
{
    Text question = {0};
    text_printf(&question, "%" PRIu64 " %s", place->offset, place->module);
    Answer *answer = NULL;
    HASH_FIND_STR(answers, question.bytes, answer);
    if (!answer) {
        answer = allocate(1, sizeof *answer);
        answer->question = copy_string(question.bytes);
        fill_answer(answer, place);
        HASH_ADD_KEYPTR(hh, answers, answer->question, question.length, answer);
    }
    text_free(&question);
    return (List){answer->frames, answer->count};
}

static void free_answer(Answer *answer)
{
    free(answer->question);
    free(answer->packet);
    free(answer);
}

void source_lines_forget(void)
{
    HASH_FREE(answers, free_answer);
    output_close(&idle_connection);
    has_given_up = false;
}
