/* A build tool: writes the C source of solver/kernel.h's table to the file named by its argument.
 */
#include "solver/kernel.h"
#include "solver/tape.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    /* Larger models stay with the interpreter: they overflow the processor's registers and gain
     * little for a long compilation. */
    MOST_COMPARTMENTS = 10
};

static void write_operand(FILE *out, const ef_tape *tape, int index)
{
    bool local = index == tape->compartment_count;
    for (int i = 0; i < tape->rates.count; i++)
        local = local || tape->rates.items[i].out == index;
    if (local)
        (void)fprintf(out, "r%d", index);
    else
        (void)fprintf(out, index < tape->compartment_count ? "state[%d]" : "fixed[%d]", index);
}

static void write_rates(FILE *out, const ef_tape *tape, const char *name)
{
    (void)fprintf(out,
                  "EF_INLINE void rates_%s(const void *context, double time, const ef_dual *state,"
                  " ef_dual *rate)\n{\n    const ef_dual *fixed = context;\n"
                  "    const ef_dual r%d = {.value = time};\n    (void)r%d;\n",
                  name, tape->compartment_count, tape->compartment_count);
    for (int i = 0; i < tape->rates.count; i++) {
        const ef_instruction *step = &tape->rates.items[i];
        (void)fprintf(out, "    ef_dual r%d;\n    ef_dual_apply(%d, &r%d, &", step->out,
                      (int)step->op, step->out);
        write_operand(out, tape, step->a);
        (void)fputs(", &", out);
        write_operand(out, tape, step->b);
        (void)fputs(");\n", out);
    }
    for (int i = 0; i < tape->output_count; i++) {
        (void)fprintf(out, "    ef_dual_copy(&rate[%d], &", i);
        write_operand(out, tape, tape->outputs[i]);
        (void)fputs(");\n", out);
    }
    (void)fputs("}\n\n", out);
}

static void write_step(FILE *out, const ef_tape *tape, const char *name)
{
    int size = tape->compartment_count;
    (void)fprintf(out,
                  "EF_WIDE static double %s(const ef_dual *restrict registers, double time,"
                  " double h, const ef_dual *restrict from, ef_dual *restrict to)\n{\n"
                  "    ef_dual stage[%d];\n    ef_dual rate[%d];\n    double history[%d];\n"
                  "    const ef_rk4_work work = {%d, %d, stage, rate, history};\n"
                  "    return ef_rk4(rates_%s, registers, &work, time, h, from, to);\n}\n\n",
                  name, size, tape->output_count, 4 * size, size, tape->output_count, name);
}

static bool write_kernel(FILE *out, const epifit_model *model, size_t index, bool lean)
{
    ef_arena arena = {0};
    bool *zero = EF_TAKE(&arena, bool, model->parameter_count + 1);
    for (int i = 0; zero && i <= model->parameter_count; i++)
        zero[i] = lean && ef_kernel_drops(model, i);
    ef_tape tape = {0};
    bool built = zero && ef_tape_build(&tape, model, zero, &arena);
    if (built) {
        char name[32];
        (void)snprintf(name, sizeof name, "%s%zu", lean ? "lean" : "full", index);
        write_rates(out, &tape, name);
        write_step(out, &tape, name);
    }
    ef_arena_free(&arena);
    return built;
}

static void write_row(FILE *out, const epifit_model *model, size_t index)
{
    (void)fputs("    {\"", out);
    for (const char *at = model->text; *at; at++)
        (void)fprintf(out, "\\%03o", (unsigned)(unsigned char)*at);
    (void)fprintf(out, "\", lean%zu, full%zu},\n", index, index);
}

/* Writes each model's kernels, or with `rows` its row of the table. */
static bool write_models(FILE *out, bool rows)
{
    bool done = true;
    for (size_t i = 0; done && epifit_model_builtin(i); i++) {
        epifit_model *model = NULL;
        epifit_error error;
        if (epifit_model_load(epifit_model_builtin(i), &model, &error) != EPIFIT_OK) {
            (void)fprintf(stderr, "%s:%zu:%zu: %s\n", error.file, error.line, error.column,
                          error.message);
            return false;
        }
        if (model->compartment_count <= MOST_COMPARTMENTS && rows)
            write_row(out, model, i);
        else if (model->compartment_count <= MOST_COMPARTMENTS)
            done = write_kernel(out, model, i, true) && write_kernel(out, model, i, false);
        epifit_model_free(model);
    }
    return done;
}

int main(int argc, char **argv)
{
    FILE *out = argc == 2 ? fopen(argv[1], "w") : NULL;
    if (!out)
        return EXIT_FAILURE;
    (void)fputs("/* Generated from the built-in model files. */\n"
                "#define EF_UNROLL EF_UNROLL_UP_TO(16)\n"
                "#include \"solver/kernel.h\"\n#include \"solver/rk4.h\"\n\n",
                out);
    bool done = write_models(out, false);
    (void)fputs("const ef_kernel ef_kernels[] = {\n", out);
    done = done && write_models(out, true);
    (void)fputs("    {NULL, NULL, NULL},\n};\n", out);
    done = done && !ferror(out);
    return fclose(out) == 0 && done ? EXIT_SUCCESS : EXIT_FAILURE;
}
