#include "base/messages.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static void word_into(char *text, size_t size, const epifit_wording *wording, ef_value value)
{
    ef_buffer out = ef_buffer_over(text, size);
    ef_word(&out, wording, &value);
}

/* Packs only the arguments that a phrase uses, since a cause and its remedy share theirs. */
static void pack_used(ef_buffer *out, ef_value value)
{
    ef_value used[10];
    if (value.kind == EF_VALUE_PHRASE && value.count <= EF_COUNT_OF(used)) {
        for (size_t i = 0; i < value.count; i++) {
            const char placeholder[] = {'{', (char)('0' + i), '}', '\0'};
            used[i] = strstr(value.text, placeholder) ? value.items[i] : EF_NOTHING;
        }
        value.items = used;
    }
    ef_pack(out, &value);
}

/* Words `made` and stores it in `error`, which the words may quote. */
static void set_words(epifit_error *error, epifit_error *made, ef_value cause, ef_value remedy)
{
    word_into(made->message, sizeof made->message, &(epifit_wording){0}, cause);
    word_into(made->remedy, sizeof made->remedy, &(epifit_wording){0}, remedy);

    /* One that is too long to keep stays in English. */
    ef_buffer packed = ef_buffer_over(made->packed.bytes, sizeof made->packed.bytes);
    pack_used(&packed, cause);
    made->packed.remedy_at = packed.length;
    pack_used(&packed, remedy);
    made->packed.size = packed.failed ? 0 : packed.length;
    *error = *made;
}

void ef_error_set(epifit_error *error, const ef_value *message)
{
    if (!error)
        return;
    epifit_error made = {.status = (epifit_status)message->grade};
    ef_value remedy =
        message->remedy ? EF_PHRASE(message->remedy, message->items, message->count) : EF_NOTHING;
    (void)snprintf(made.code, sizeof made.code, "%s", message->code);
    set_words(error, &made, *message, remedy);
}

void ef_error_restate(epifit_error *error, ef_value phrase)
{
    if (!error)
        return;
    epifit_error made = *error;
    set_words(error, &made, phrase, ef_error_advice(error));
}

void ef_error_advise(epifit_error *error, ef_value phrase)
{
    if (!error)
        return;
    epifit_error made = *error;
    set_words(error, &made, ef_error_cause(error), phrase);
}

void ef_error_set_memory(epifit_error *error)
{
    ef_error_set(error, &MSG_out_of_memory());
}

void ef_error_locate(epifit_error *error, const char *file, size_t line, size_t column)
{
    if (!error)
        return;
    (void)snprintf(error->file, sizeof error->file, "%s", file ? file : "");
    error->line = line;
    error->column = column;
}

ef_value ef_error_cause(const epifit_error *error)
{
    if (!error)
        return EF_NOTHING;
    return error->packed.size ? EF_PACKED(error->packed.bytes) : EF_TEXT(error->message);
}

ef_value ef_error_advice(const epifit_error *error)
{
    if (!error)
        return EF_NOTHING;
    return error->packed.size ? EF_PACKED(error->packed.bytes + error->packed.remedy_at)
                              : EF_TEXT(error->remedy);
}

ef_value ef_system_cause(int number)
{
    static const struct {
        int number;
        const char *text;
    } causes[] = {{ENOENT, EF_MESSAGE("No such file or directory")},
                  {EACCES, EF_MESSAGE("Permission denied")},
                  {EISDIR, EF_MESSAGE("Is a directory")},
                  {ENOTDIR, EF_MESSAGE("Not a directory")},
                  {ENOSPC, EF_MESSAGE("No space left on device")},
                  {EROFS, EF_MESSAGE("Read-only file system")},
                  {EEXIST, EF_MESSAGE("File exists")},
                  {EPIPE, EF_MESSAGE("Broken pipe")}};
    for (size_t i = 0; i < EF_COUNT_OF(causes); i++)
        if (causes[i].number == number)
            return EF_TERM(causes[i].text);
    return EF_TEXT(strerror(number));
}

void epifit_error_word(epifit_error *error, const epifit_wording *wording)
{
    if (!error || !wording || !error->packed.size)
        return;
    word_into(error->message, sizeof error->message, wording, ef_error_cause(error));
    word_into(error->remedy, sizeof error->remedy, wording, ef_error_advice(error));
}

void ef_error_set_stopped(epifit_error *error)
{
    ef_fail(error, MSG_run_stopped());
}
