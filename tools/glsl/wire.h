/* What the judge and its worker say to each other. Both are of one build, so structures go as they are. */
#pragma once

#include "tools/glsl/judge.h"

typedef struct Request {
    Target target;
    bool is_link, is_separable;
    size_t count;
    const ShaderSource *sources;
} Request;

/* Each is false when the other side has gone, or the socket's time is up. */
bool request_send(int socket, const Request *request);
bool request_receive(int socket, Request *request);
bool judgement_send(int socket, const Judgement *judgement);
bool judgement_receive(int socket, Judgement *judgement);

/* For what was received. Each leaves its argument empty. */
void request_free(Request *request);
void judgement_free(Judgement *judgement);
