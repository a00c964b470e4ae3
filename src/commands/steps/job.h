/* The one course that a command's work takes: prepare, open the result folder, load the files,
 * compute, and hand the job to the front end. */
#ifndef EPIFIT_COMMANDS_JOB_H
#define EPIFIT_COMMANDS_JOB_H

#include "commands/framework/console.h"
#include "commands/options/options.h"

/* What the steps hand to each other. It is all freed with the call. */
typedef struct ef_job {
    ef_call *call;
    epifit_batch_options running; /* threads, shard and progress bar, for `compute` */
    const epifit_shards *shards;  /* borrowed; NULL unless they are being merged */
    epifit_output *output;        /* the result folder, or NULL */
    bool verbose;
    const char *printed; /* the name of the table that `print` gives and no file has; or NULL */
    bool verbatim;       /* `print` gives a file's own text, such as a model's */
    epifit_data *data;   /* the operands, when the command takes the data's options */
    size_t model_count;
    epifit_model **models;
    const epifit_model *model; /* the last of those, or the one in the shards */
    epifit_rt_options rt_options;

    epifit_batch *batch;
    epifit_bulletin *bulletin;
    epifit_forecast *forecast;
    epifit_nowcast *nowcast;
    epifit_comparison *comparison;
    epifit_comparisons *comparisons;
    epifit_simulation *simulation;
    epifit_analysis *analysis;
    epifit_reproduction *reproduction;
} ef_job;

typedef epifit_status ef_job_step(ef_job *job, epifit_error *error);

/* Any step but `print` may be NULL. */
typedef struct ef_job_steps {
    ef_job_step *prepare; /* finds the mistakes that no data could mend */
    ef_job_step *compute;
    epifit_status (*write)(ef_job *job, epifit_output *output, epifit_error *error);
    /* The options that ask for a result folder; NULL: it always has one. */
    const char *const *writes_with;
    epifit_status (*print)(ef_job *job, const epifit_sink *sink, epifit_error *error);
    epifit_format format; /* of the sink, without --format */
    ef_job_step *verify;  /* may fail the command, once its results are in place */
    /* For --shard: `pack` saves what `compute` made, and `merge` makes it again from the shards.
     * `write` and `print` must then do without `data`, in a whole run too. */
    epifit_status (*pack)(ef_job *job, const epifit_shard_source *source, char **bytes,
                          size_t *size, epifit_error *error);
    ef_job_step *merge;
} ef_job_steps;

/* Takes the steps of `call->command`. */
EPIFIT_CHECKED epifit_status ef_run_steps(ef_call *call, epifit_error *error);
/* The same from shards, for a call with the arguments of the run that made them. */
EPIFIT_CHECKED epifit_status ef_merge_steps(ef_call *call, const epifit_shards *shards,
                                            epifit_error *error);

/* Stages the job's shard in its result folder. */
ef_job_step ef_job_stage_shard;
/* Commits the result folder, and tells what was written. */
ef_job_step ef_job_commit;

/* Loads a model, which becomes `job->model`. */
EPIFIT_CHECKED epifit_status ef_job_add_model(ef_job *job, const char *name, epifit_error *error);
/* Loads the model of --model, or else the one that suits the options and any data. */
ef_job_step ef_prepare_model;
/* The same, and checks the options of the fit against it. */
ef_job_step ef_prepare_fit;
/* The same, for a command that chooses again once it has data: the options need only suit one of
 * the models that it may then take. */
ef_job_step ef_prepare_any_fit;
/* That second choice, unless --model has settled it. */
ef_job_step ef_suit_model_to_data;

/* Prints the notes of the files and of their regions among the messages. */
void ef_job_tell_data_notes(const ef_job *job);

#endif
