/* Stopping a model from another thread. Left alone, each job here would run for minutes. */
#include "support/fitting.h"

#include "model/model.h"
#include "platform/threads.h"

#include <stdlib.h>
#include <time.h>

typedef epifit_status long_job(const epifit_model *model, epifit_error *error);

typedef struct {
    long_job *job;
    epifit_model *model;
    long nanoseconds; /* before the stop */
    atomic_bool stop;
    epifit_status status;
    epifit_error error;
} race;

static void run_side(ef_iteration *iteration, size_t index, void *context)
{
    (void)iteration;
    race *self = context;
    if (index == 1) {
        self->status = self->job(self->model, &self->error);
        return;
    }
    nanosleep(&(struct timespec){.tv_nsec = self->nanoseconds}, NULL);
    atomic_store(&self->stop, true);
}

/* The stop comes ever later, so that it meets the job in different places. */
static void assert_stops(long_job *job, const char *name)
{
    for (long nanoseconds = 10000; nanoseconds < 30000000; nanoseconds += nanoseconds / 2) {
        race self = {job, .nanoseconds = nanoseconds};
        assert_ok(epifit_model_load(name, &self.model, &self.error), &self.error);
        ef_model_watch(self.model, &self.stop);
        ef_parallel_for(2, 2, run_side, &self);
        assert_int_equal(self.status, EPIFIT_ERROR_IO);
        assert_string_equal(self.error.code, "run_stopped");
        epifit_model_free(self.model);
    }
}

static epifit_status bootstrap(const epifit_model *model, epifit_error *error)
{
    synthetic *epidemic = weekly_cases(3, 12, (const double[]){1.4, 0.8, 1.2});
    epifit_fit_options options = epifit_fit_defaults();
    options.intervals = EPIFIT_INTERVALS_BOOTSTRAP;
    options.replicates = 100000;
    options.starts = 10;
    epifit_fit *fit = NULL;
    epifit_status status = epifit_fit_region(&epidemic->region, model, &options, &fit, error);
    epifit_fit_free(fit);
    free(epidemic);
    return status;
}

static epifit_status tiny_steps(const epifit_model *model, epifit_error *error)
{
    epifit_simulate_options options = epifit_simulate_defaults();
    options.inputs.population = 1e6;
    options.method = EPIFIT_RK4;
    options.step = options.until / 9e7;
    epifit_simulation *simulation = NULL;
    epifit_status status = epifit_simulate(model, &options, &simulation, error);
    epifit_simulation_free(simulation);
    return status;
}

static epifit_status analyses(const epifit_model *model, epifit_error *error)
{
    epifit_status status = EPIFIT_OK;
    for (int i = 0; i < 10000 && status == EPIFIT_OK; i++) {
        epifit_analysis *analysis = NULL;
        status = epifit_analyze(model, &(epifit_inputs){.population = 1e6}, &analysis, error);
        epifit_analysis_free(analysis);
    }
    return status;
}

static void a_fit_stops(void **state)
{
    (void)state;
    assert_stops(bootstrap, "sir");
    assert_stops(bootstrap, "seiahr");
}

static void a_simulation_stops(void **state)
{
    (void)state;
    assert_stops(tiny_steps, "seir-caqh");
}

static void an_analysis_stops(void **state)
{
    (void)state;
    assert_stops(analyses, "sirs");
}

int main(void)
{
    epifit_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_stops),
        cmocka_unit_test(a_simulation_stops),
        cmocka_unit_test(an_analysis_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
