/* What takes a whole column to decide, in order. Each step is in the file of its name. */
#ifndef EPIFIT_LOADER_RESOLVE_H
#define EPIFIT_LOADER_RESOLVE_H

#include "loader/schema/raw_table.h"

/* Gives each time label its day. */
epifit_status ef_resolve_time_axis(ef_raw_table *self, epifit_error *error);
/* Tells apart the rows of January and of December that have the same week and year. */
epifit_status ef_resolve_repeated_weeks(ef_raw_table *self, epifit_error *error);
/* Drops the labels of a list of cases that are far from all the rest. */
epifit_status ef_resolve_strays(ef_raw_table *self, epifit_error *error);
/* What the points, commas and dashes of each variable mean. */
epifit_status ef_resolve_decimal_separators(ef_raw_table *self, epifit_error *error);
/* An entry's value, by that. */
double ef_resolved_value(const ef_raw_variable *variable, ef_raw_entry entry);
/* Blanks the codes for a missing value, and warns of counts that are not whole. */
epifit_status ef_resolve_values(ef_raw_table *self, epifit_error *error);
/* Leaves each region's entries in order of time, one for each time and variable. */
epifit_status ef_resolve_duplicates(ef_raw_table *self, epifit_error *error);
/* combine.c: leaves one value where several columns make one series. */
void ef_resolve_combinations(ef_raw_table *self);
/* Marks the regions that are made of others. */
epifit_status ef_resolve_aggregates(ef_raw_table *self, epifit_error *error);
/* Running totals or counts per period. */
epifit_status ef_resolve_cumulative(ef_raw_table *self, epifit_error *error);
void ef_resolve_spacing(ef_raw_table *self);
/* A part of that: which days the dated rows cover. */
void ef_resolve_periods(ef_raw_table *self);

/* Whether dates open their periods, given whether they are Sundays a week apart. */
bool ef_dates_are_starts(const ef_raw_table *self, bool weekly_sundays);
/* describe.c: the notes on all of that. */
void ef_describe_selection(ef_raw_table *self);
void ef_describe_series(ef_raw_table *self);

#endif
