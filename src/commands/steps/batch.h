/* The steps that follow the making of `job->batch`: of fits, or with no `job->model` of curves. */
#ifndef EPIFIT_COMMANDS_BATCH_H
#define EPIFIT_COMMANDS_BATCH_H

#include "commands/steps/job.h"

epifit_report ef_report_of(const ef_job *job);
epifit_status ef_write_batch(ef_job *job, epifit_output *output, epifit_error *error);
epifit_status ef_print_batch(ef_job *job, const epifit_sink *sink, epifit_error *error);
epifit_status ef_pack_batch(ef_job *job, const epifit_shard_source *source, char **bytes,
                            size_t *size, epifit_error *error);
ef_job_step ef_merge_batch;

#endif
