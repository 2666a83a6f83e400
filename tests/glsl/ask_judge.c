/* Puts each line of its input to the judge, and prints the judgement as a line of JSON. See judging.py. */
#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "tools/glsl/judge.h"

static Target read_target(const cJSON *target)
{
    if (cJSON_IsObject(target))
        return target_of_context(&(ContextFact){
            .es = cJSON_IsTrue(cJSON_GetObjectItem(target, "es")),
            .core = cJSON_IsTrue(cJSON_GetObjectItem(target, "core")),
            .major = cJSON_GetObjectItem(target, "major")->valueint,
            .minor = cJSON_GetObjectItem(target, "minor")->valueint,
            .extensions = cJSON_GetStringValue(cJSON_GetObjectItem(target, "extensions")),
        });
    static TargetList list;
    Text error = {0};
    if (!target_list_parse(&list, cJSON_GetStringValue(target), &error)) {
        fprintf(stderr, "%s\n", text_string(&error));
        exit(EXIT_FAILURE);
    }
    return list.targets[0];
}

/* The texts follow the line, as they are. */
static ShaderSource read_source(const cJSON *shader)
{
    const cJSON *lengths = cJSON_GetObjectItem(shader, "lengths"), *length = NULL;
    size_t *string_lengths = allocate(cJSON_GetArraySize(lengths) + 1, sizeof(size_t));
    ShaderSource source = {cJSON_GetObjectItem(shader, "stage")->valueint, .string_lengths = string_lengths};
    cJSON_ArrayForEach (length, lengths)
        source.length += string_lengths[source.string_count++] = length->valueint;
    char *text = allocate(source.length + 1, 1);
    if (fread(text, 1, source.length, stdin) != source.length)
        exit(EXIT_FAILURE);
    source.text = text;
    return source;
}

static void print_judgement(const Judgement *judgement)
{
    cJSON *answer = cJSON_CreateObject();
    cJSON_AddNumberToObject(answer, "verdict", judgement->verdict);
    cJSON_AddStringToObject(answer, "reason", judgement->reason ? judgement->reason : "");
    cJSON_AddBoolToObject(answer, "lacks_point_size", judgement->lacks_point_size);
    cJSON *remarks = cJSON_AddArrayToObject(answer, "remarks");
    for (size_t i = 0; i < judgement->remark_count; i++) {
        const Remark *remark = &judgement->remarks[i];
        cJSON *item = cJSON_CreateObject();
        cJSON_AddNumberToObject(item, "kind", remark->kind);
        cJSON_AddNumberToObject(item, "shader", remark->shader);
        cJSON_AddNumberToObject(item, "row", remark->place.row);
        cJSON_AddNumberToObject(item, "string", remark->place.string);
        cJSON_AddNumberToObject(item, "line", remark->place.line);
        cJSON_AddStringToObject(item, "message", remark->message);
        cJSON_AddStringToObject(item, "fix", remark->fix ? remark->fix : "");
        cJSON_AddItemToArray(remarks, item);
    }
    char *line = cJSON_PrintUnformatted(answer);
    puts(line);
    fflush(stdout);
    free(line);
    cJSON_Delete(answer);
}

static void answer(Judge *judge, const cJSON *request)
{
    Target target = read_target(cJSON_GetObjectItem(request, "target"));
    const cJSON *shaders = cJSON_GetObjectItem(request, "shaders"), *shader = NULL;
    ShaderSource *sources = allocate(cJSON_GetArraySize(shaders) + 1, sizeof *sources);
    size_t count = 0;
    cJSON_ArrayForEach (shader, shaders)
        sources[count++] = read_source(shader);
    const cJSON *separable = cJSON_GetObjectItem(request, "separable");
    print_judgement(separable ? judge_link(judge, &target, sources, count, cJSON_IsTrue(separable))
                              : judge_shader(judge, &target, sources));
    for (size_t i = 0; i < count; i++) {
        free((void *)sources[i].text);
        free((void *)sources[i].string_lengths);
    }
    free(sources);
}

int main(void)
{
    Judge *judge = judge_create();
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, stdin) > 0;) {
        cJSON *request = cJSON_Parse(line);
        answer(judge, request);
        cJSON_Delete(request);
    }
    free(line);
    judge_destroy(judge);
    return EXIT_SUCCESS;
}
