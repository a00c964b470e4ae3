#include "commands/framework/console.h"

#include "base/notes.h"
#include "commands/messages.h"

#include <errno.h>

void ef_console_styled(ef_console console, ef_console_style style, const char *text)
{
    if (console.colour)
        (void)fprintf(console.stream, "\033[%dm%s\033[0m", (int)style, text);
    else
        (void)fputs(text, console.stream);
}

/* Writes text that may come from a file, whose control characters must not reach the
 * terminal. */
static void put_text(FILE *stream, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool upper_control = at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0;
        at += upper_control;
        if (*at == '\n')
            (void)fputs("\n  ", stream);
        else
            (void)fputc(upper_control || *at < ' ' || *at == 0x7F ? '?' : *at, stream);
    }
}

/* Windows has no line buffering. */
static void end_line(FILE *stream)
{
    (void)fputc('\n', stream);
    (void)fflush(stream);
}

void ef_console_error(const ef_call *call, epifit_error *error)
{
    FILE *stream = call->front->messages.stream;
    epifit_error_word(error, &(epifit_wording){.language = call->language});
    (void)fputs("epifit: ", stream);
    ef_console_styled(call->front->messages, EF_RED,
                      ef_translate(EF_MESSAGE("error: "), call->language));
    if (*error->file) {
        put_text(stream, error->file);
        if (error->line > 0)
            (void)fprintf(stream, ":%zu", error->line);
        if (error->line > 0 && error->column > 0)
            (void)fprintf(stream, ":%zu", error->column);
        (void)fputs(": ", stream);
    }
    put_text(stream, error->message);
    if (*error->remedy) {
        (void)fputs("\n  ", stream);
        ef_console_styled(call->front->messages, EF_BOLD,
                          ef_translate(EF_MESSAGE("hint: "), call->language));
        put_text(stream, error->remedy);
    }
    end_line(stream);
}

epifit_status ef_console_print(FILE *stream, const char *text, epifit_error *error)
{
    (void)fputs(text, stream);
    if (fflush(stream) == 0 && !ferror(stream))
        return EPIFIT_OK;
    return ef_fail(error, MSG_cannot_print(ef_system_cause(errno)));
}

void ef_console_inform(const ef_call *call, ef_value message)
{
    FILE *stream = call->front->messages.stream;
    if (call->quiet || !stream)
        return;
    char room[4096];
    ef_buffer line = ef_buffer_over(room, sizeof room);
    ef_word(&line, &(epifit_wording){.language = call->language}, &message);
    put_text(stream, ef_buffer_text(&line));
    end_line(stream);
}

void ef_console_notes(ef_call *call, const char *region, const epifit_notes *notes)
{
    FILE *stream = call->front->messages.stream;
    for (size_t i = 0; stream && i < notes->count; i++) {
        bool warning = epifit_note_kind_of(notes->items[i]) == EPIFIT_NOTE_WARNING;
        if (!warning && call->quiet)
            continue;
        const char *text = ef_note_text(notes->items[i], call->language);
        if (!text)
            call->front->out_of_memory(call);
        if (warning)
            ef_console_styled(call->front->messages, EF_YELLOW,
                              ef_translate(EF_MESSAGE("Warning: "), call->language));
        if (region && *region) {
            put_text(stream, region);
            put_text(stream, ": ");
        }
        put_text(stream, text ? text : "");
        end_line(stream);
    }
}
