/* Explicit Runge-Kutta methods: Hairer, Norsett and Wanner (1993), "Solving Ordinary Differential
 * Equations I", chapter II. */
#include "solver/stepper.h"

#include "model/renewal.h"
#include "solver/kernel.h"
#include "solver/renewal_kernel.h"
#include "solver/rk4.h"
#include "solver/switches.h"
#include "solver/tape.h"

#include <stdlib.h>
#include <string.h>

/* The roughness that a step may have. It holds step times rate to 0.2, which leaves rates of
 * growth wrong by about one part in 100,000. */
#define TOLERANCE 1e-3
#define FINE_TOLERANCE 1e-6
/* Equations with the time in them may have kinks, where a rough step costs more accuracy. */
#define TIME_FACTOR 0.03
/* A chain of stages ripples after each change of transmission. Rough steps blur the ripples, but
 * keep the people in the chain and the first four moments of their stay. */
#define CHAIN_FACTOR 100
#define MOST_FIXED_STEPS 1e8
#define MOST_SWITCHES 100000

struct ef_stepper {
    const epifit_model *model;
    ef_stepper_options options;
    ef_arena arena;
    ef_tape tape;
    ef_kernel_step *kernel; /* NULL: interpret the tape */
    ef_renewal_kernel renewal;
    bool by_renewal; /* that kernel covers the present parameters */
    double tolerance;
    double longest; /* the longest step that keeps the fastest outflow stable */
    double stride;  /* the longest step that is expected to be smooth enough */
    ef_dual *registers;
    ef_dual *now; /* these two have a value per output */
    ef_dual *next;
    ef_rk4_work work;
    bool *needed;    /* per register */
    unsigned levels; /* the wanted series that are levels */
    ef_switches switches;
    double *parameters; /* kept only for the switches */
};

EF_INLINE void run(const ef_code *code, ef_dual *registers)
{
    for (int i = 0; i < code->count; i++) {
        const ef_instruction *step = &code->items[i];
        ef_dual *out = &registers[step->out];
        const ef_dual *a = &registers[step->a];
        const ef_dual *b = &registers[step->b];
        /* Nearly every instruction is one of three, and branches beat the jump table. */
        if (step->op == EF_OP_MULTIPLY)
            ef_dual_apply(EF_OP_MULTIPLY, out, a, b);
        else if (step->op == EF_OP_SUBTRACT)
            ef_dual_apply(EF_OP_SUBTRACT, out, a, b);
        else if (step->op == EF_OP_ADD)
            ef_dual_apply(EF_OP_ADD, out, a, b);
        else
            ef_dual_apply(step->op, out, a, b);
    }
}

/* An ef_rates whose `state` is already in the registers. */
EF_INLINE void interpret(const void *context, double time, const ef_dual *state, ef_dual *rate)
{
    const ef_stepper *self = context;
    (void)state;
    self->registers[self->tape.compartment_count].value = time;
    run(&self->tape.rates, self->registers);
    for (int i = 0; i < self->tape.output_count; i++)
        ef_dual_copy(&rate[i], &self->registers[self->tape.outputs[i]]);
}

EF_WIDE static void evaluate(ef_stepper *self, double time, const ef_dual *state)
{
    for (int i = 0; i < self->tape.compartment_count; i++)
        ef_dual_copy(&self->registers[i], &state[i]);
    interpret(self, time, self->registers, self->work.rate);
}

EF_WIDE static double interpret_rk4(ef_stepper *self, double time, double h)
{
    return ef_rk4(interpret, self, &self->work, time, h, self->now, self->next);
}

/* These three fill `next` from `now`. */
EF_INLINE double step_rk4(ef_stepper *self, double time, double h)
{
    if (self->by_renewal)
        return ef_renewal_kernel_step(&self->renewal, &self->work, h, self->now, self->next);
    return self->kernel ? self->kernel(self->registers, time, h, self->now, self->next)
                        : interpret_rk4(self, time, h);
}

static void step_euler(ef_stepper *self, double time, double h)
{
    evaluate(self, time, self->now);
    for (int i = 0; i < self->tape.output_count; i++)
        ef_dual_step(&self->next[i], &self->now[i], h, &self->work.rate[i]);
}

static void step_heun(ef_stepper *self, double time, double h)
{
    step_euler(self, time, h);
    for (int i = 0; i < self->tape.output_count; i++)
        ef_dual_step(&self->now[i], &self->now[i], h / 2, &self->work.rate[i]);
    evaluate(self, time + h, self->next);
    for (int i = 0; i < self->tape.output_count; i++)
        ef_dual_step(&self->next[i], &self->now[i], h / 2, &self->work.rate[i]);
}

EF_INLINE void accept_step(ef_stepper *self)
{
    ef_dual *old = self->now;
    self->now = self->next;
    self->next = old;
}

static bool advance_fixed(ef_stepper *self, double from, double to)
{
    double length = ef_fixed_step(self->options.method, self->options.step);
    double steps = ceil((to - from) / length * (1 - 1e-10));
    if (!(steps < MOST_FIXED_STEPS))
        return false;
    for (long i = 0; i < (long)steps; i++) {
        double time = from + (double)i * length;
        double h = fmin(length, to - time);
        if (ef_model_is_stopped(self->model))
            return false;
        if (self->options.method == EPIFIT_EULER)
            step_euler(self, time, h);
        else if (self->options.method == EPIFIT_HEUN)
            step_heun(self, time, h);
        else
            step_rk4(self, time, h);
        accept_step(self);
    }
    for (int i = 0; i < self->tape.output_count; i++)
        if (!isfinite(self->now[i].value))
            return false;
    return true;
}

/* Steps depend on values alone, so runs that differ in their slopes take the same ones. */
EF_INLINE bool advance_controlled(ef_stepper *self, double from, double to)
{
    double budget = (4000 + 200 * (to - from)) * (self->tolerance < TOLERANCE ? 10 : 1);
    for (double time = from; time < to;) {
        double h = to - time;
        bool last = h <= self->stride;
        if (!last)
            h = h <= 2 * self->stride ? h / 2 : h / ceil(h / self->stride);
        if (--budget < 0 || ef_model_is_stopped(self->model))
            return false;
        double roughness = step_rk4(self, time, h);
        /* No step is smooth across a jump in the rates, so a very short one is taken as it is. */
        bool jump = self->tape.uses_time && h <= 1e-7 * (to - from) && isfinite(roughness);
        if (!(roughness <= self->tolerance) && !jump) {
            self->stride = h * fmax(0.1, 0.9 * cbrt(self->tolerance / roughness));
            if (!(self->stride > 1e-12 * (to - from)))
                return false;
            continue;
        }
        accept_step(self);
        time = last ? to : time + h;
        if (roughness < self->tolerance / 4) {
            double longer = h * (roughness < self->tolerance / 10 ? 2.01 : 1.51);
            self->stride = ef_larger(self->stride, longer < self->longest ? longer : self->longest);
        }
    }
    return true;
}

/* Goes from switch to switch, so that no step sees the rates of both sides. */
EF_INLINE bool advance(ef_stepper *self, double from, double to)
{
    for (int k = 0; from < to; k++) {
        ef_conditions at = {self->parameters, self->options.population, from};
        double edge = self->switches.count ? ef_switches_next(&self->switches, &at, to) : HUGE_VAL;
        double end = edge <= to ? ef_just_before(edge) : to;
        if (k > MOST_SWITCHES || !(self->tolerance > 0 ? advance_controlled(self, from, end)
                                                       : advance_fixed(self, from, end)))
            return false;
        from = edge;
    }
    return true;
}

EF_WIDE bool ef_stepper_advance(ef_stepper *self, double from, double to, ef_dual *state,
                                ef_dual series[EPIFIT_SERIES_COUNT])
{
    const ef_tape *tape = &self->tape;
    const ef_dual *zero = &self->registers[tape->compartment_count + 1];
    for (int i = 0; i < tape->output_count; i++)
        ef_dual_copy(&self->now[i], i < tape->compartment_count ? &state[i] : zero);
    if (!advance(self, from, to))
        return false;
    for (int i = 0; i < tape->compartment_count; i++)
        ef_dual_copy(&state[i], &self->now[i]);
    if (self->levels) {
        for (int i = 0; i < tape->compartment_count; i++)
            ef_dual_copy(&self->registers[i], &self->now[i]);
        self->registers[tape->compartment_count].value = to;
        run(&tape->levels, self->registers);
    }
    for (unsigned rest = self->options.series; rest; rest &= rest - 1) {
        int kind = __builtin_ctz(rest);
        const ef_dual *source = self->levels >> kind & 1U ? self->registers : self->now;
        ef_dual_copy(&series[kind], &source[tape->series[kind]]);
    }
    return true;
}

/* The largest entry on the Jacobian's diagonal. A fast mode that is at rest leaves no trace in the
 * roughness, yet a step too long for it would blow up the sensitivities. */
EF_INLINE double fastest_rate(ef_stepper *self, double time, const ef_dual *state)
{
    static const ef_lanes unit[EF_LANES + 1] = {
        {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0, 0, 0, 0}};
    int count = self->tape.compartment_count;
    double fastest = 0;
    for (int first = 0; first < count; first += EF_LANES) {
        for (int i = 0; i < count; i++) {
            self->registers[i].slope =
                unit[i >= first && i < first + EF_LANES ? i - first : EF_LANES];
            self->registers[i].value = state[i].value;
        }
        interpret(self, time, self->registers, self->work.rate);
        for (int i = first; i < count && i < first + EF_LANES; i++)
            fastest = ef_larger(fabs(self->work.rate[i].slope[i - first]), fastest);
    }
    return fastest;
}

EF_INLINE void run_setup(ef_stepper *self, const ef_dual *parameters, bool with_slopes)
{
    const ef_node *nodes = self->model->program.nodes;
    ef_dual *registers = self->registers;
    for (int i = 0; i < self->tape.setup.count; i++) {
        const ef_instruction *step = &self->tape.setup.items[i];
        ef_dual *out = &registers[step->out];
        if (step->op >= EF_OP_ADD) {
            ef_dual_apply(step->op, out, &registers[step->a], &registers[step->b]);
        } else if (step->op == EF_OP_PARAMETER) {
            const ef_dual *parameter = &parameters[nodes[step->a].a];
            out->slope = with_slopes ? parameter->slope : (ef_lanes){0};
            out->value = parameter->value;
        } else {
            out->value =
                step->op == EF_OP_CONSTANT ? nodes[step->a].constant : self->options.population;
        }
    }
}

EF_WIDE void ef_stepper_prepare(ef_stepper *self, const ef_dual *parameters, double time,
                                const ef_dual *state)
{
    for (int p = 0; self->switches.count && p < self->model->parameter_count; p++)
        self->parameters[p] = parameters[p].value;
    if (self->tolerance > 0) {
        run_setup(self, parameters, false);
        double fastest = fastest_rate(self, time, state);
        self->longest = fastest > 0 && isfinite(fastest) ? 1 / fastest : HUGE_VAL;
        self->stride = self->longest;
    }
    run_setup(self, parameters, true);
    self->by_renewal = ef_renewal_kernel_prepare(&self->renewal, self->model, parameters,
                                                 self->options.population);
}

bool ef_stepper_tighten(ef_stepper *self)
{
    if (self->tolerance <= FINE_TOLERANCE)
        return false;
    self->tolerance = FINE_TOLERANCE;
    return true;
}

bool ef_stepper_reads(const ef_stepper *self, int compartment)
{
    return self->needed[compartment];
}

/* Picks the compiled kernel, if there is one, and makes `zero` the terms that it lacks. */
static ef_kernel_step *choose_kernel(const epifit_model *model, bool *zero)
{
    const ef_kernel *kernel = ef_kernels;
    while (kernel->text && strcmp(kernel->text, model->text) != 0)
        kernel++;
    if (!model->builtin || !kernel->text)
        return NULL;
    bool lean = true;
    for (int i = 0; i <= model->parameter_count; i++)
        lean = lean && (zero[i] || !ef_kernel_drops(model, i));
    for (int i = 0; i <= model->parameter_count; i++)
        zero[i] = lean && ef_kernel_drops(model, i);
    return lean ? kernel->lean : kernel->full;
}

static bool build_tape(ef_stepper *self, const bool *given)
{
    int last = self->model->parameter_count;
    bool *zero = EF_TAKE(&self->arena, bool, last + 1);
    if (!zero)
        return false;
    for (int i = 0; i <= last; i++)
        zero[i] = given ? given[i] : i == last;
    self->kernel = choose_kernel(self->model, zero);
    return ef_tape_build(&self->tape, self->model, zero, &self->arena);
}

static bool allocate_workspace(ef_stepper *self)
{
    const ef_tape *tape = &self->tape;
    ef_arena *arena = &self->arena;
    self->registers = EF_TAKE(arena, ef_dual, tape->register_count);
    self->now = EF_TAKE(arena, ef_dual, tape->output_count);
    self->next = EF_TAKE(arena, ef_dual, tape->output_count);
    self->work = (ef_rk4_work){tape->compartment_count, tape->output_count, self->registers,
                               EF_TAKE(arena, ef_dual, tape->output_count),
                               EF_TAKE(arena, double, 4 * tape->output_count)};
    self->needed = EF_TAKE(arena, bool, tape->register_count);
    self->parameters = EF_TAKE(arena, double, self->model->parameter_count);
    return !arena->failed;
}

double ef_fixed_step(epifit_method method, double step)
{
    if (method == EPIFIT_ADAPTIVE)
        return 0;
    return step > 0 ? step : method == EPIFIT_RK4 ? 0 : 1;
}

/* A long chain acts as if its eigenvalues filled the disc of radius `rate` around -rate. These are
 * the largest such discs in the methods' regions of stability. */
bool ef_is_stable_in_chain(epifit_method method, double step, double rate)
{
    return ef_fixed_step(method, step) * rate <= (method == EPIFIT_RK4 ? 1.39 : 1);
}

/* 0 for fixed steps. */
static double tolerance_for(const ef_stepper_options *options, bool uses_time, bool chain)
{
    if (options->method == EPIFIT_ADAPTIVE)
        return FINE_TOLERANCE;
    if (ef_fixed_step(options->method, options->step) > 0)
        return 0;
    return TOLERANCE * (uses_time ? TIME_FACTOR : chain ? CHAIN_FACTOR : 1);
}

ef_stepper *ef_stepper_create(const epifit_model *model, const ef_stepper_options *options)
{
    ef_stepper *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->model = model;
    if (!build_tape(self, options->zero) || !allocate_workspace(self) ||
        !ef_switches_open(&self->switches, model, &self->arena)) {
        ef_stepper_free(self);
        return NULL;
    }
    self->options = *options;
    self->options.zero = NULL;
    for (int kind = 0; kind < EPIFIT_SERIES_COUNT; kind++)
        if (self->tape.series[kind] == EF_NONE)
            self->options.series &= ~(1U << kind);
        else if (!epifit_series_is_count((epifit_series_kind)kind))
            self->levels |= options->series & 1U << kind;
    self->options.series &= (1U << EPIFIT_SERIES_COUNT) - 1;
    self->tolerance = tolerance_for(options, self->tape.uses_time, ef_is_renewal_model(model));
    ef_tape_trace(&self->tape, self->options.series, self->needed);
    return self;
}

void ef_stepper_free(ef_stepper *self)
{
    if (!self)
        return;
    ef_arena_free(&self->arena);
    free(self);
}
