/* The damped trend is that of Gardner and McKenzie (1985), "Forecasting trends in time series",
 * Management Science 31, 1237-1246. docs/forecasts.md describes each member. */
#include "forecast/members.h"

#include <math.h>

#define HOLIDAY_DIP 0.2
#define LONG_RUN_POWER 0.7 /* between the logarithm of incidence and incidence itself */
#define MOST_EXCESS 3.0
#define ARRIVAL_DAYS 91.0 /* at a series' start, which may be no season */

enum {
    MOST_YEARS = 10,
    YOUTH = 15 /* blocks */
};

ef_horizon ef_horizon_of(const ef_forecast_settings *settings, int64_t blocks)
{
    double kept = settings->growth_kept;
    return (ef_horizon){blocks, (1 - pow(kept, (double)blocks)) / (1 - kept),
                        1 - pow(settings->departure_kept, (double)blocks)};
}

static bool shows_seasons(const ef_grid *grid)
{
    return grid->block >= 1 && grid->block <= EF_YEAR / 3;
}

/* The faster a rise, the sooner it ends; and a slight change is mostly noise. */
static double lasting(const ef_forecast_settings *settings, double growth)
{
    double ratio = fmax(growth, 0) / settings->fastest_growth;
    double clear = fabs(growth) / (fabs(growth) + settings->slight_growth);
    return clear * growth / sqrt(1 + ratio * ratio);
}

/* The mean level of the blocks with rows within `width` of one; NaN when none has any. */
static double level_around(const ef_track *track, int64_t index, int64_t width)
{
    double sum = 0;
    double count = 0;
    for (int64_t i = index - width; i <= index + width; i++) {
        const ef_present *block = ef_track_at(track, i);
        if (block && block->has_rows) {
            sum += block->level;
            count++;
        }
    }
    return count > 0 ? sum / count : NAN;
}

/* Uses the earlier years that have both the origin's date and the target's. */
static void propose_season(const ef_track_set *set, const ef_track *track, int64_t index,
                           const ef_horizon *horizon, ef_proposal *proposal)
{
    int64_t width = set->grid.block <= EF_WEEK;
    double change = 0;
    double departure = 0;
    double squares = 0;
    double years = 0;
    for (int year = 1; year <= MOST_YEARS; year++) {
        int64_t then = index - (int64_t)(year * EF_YEAR / set->grid.block + 0.5);
        if ((double)(then + width - track->first) * set->grid.block < ARRIVAL_DAYS)
            break;
        if (then + horizon->blocks + width > index)
            continue;
        double from = level_around(track, then, width);
        double to = level_around(track, then + horizon->blocks, width);
        if (isnan(from + to))
            continue;
        change += to - from;
        departure += to - proposal->present->level;
        squares += (to - proposal->present->level) * (to - proposal->present->level);
        years++;
    }
    if (years == 0)
        return;
    double doubted = years + set->settings->season_doubt;
    double scatter = fmax(squares - departure * departure / years, 0);
    proposal->changes[EF_SEASON] = change / doubted;
    proposal->changes[EF_USUAL_YEAR] = horizon->returned * departure / doubted;
    proposal->year_variance = horizon->returned * horizon->returned * scatter / doubted;
}

/* A wave far above the mean uses up the susceptible, and a lull restores them only slowly. */
static double long_run_pull(const ef_present *present)
{
    double excess = fmin(present->excess, MOST_EXCESS);
    return (1 - exp(LONG_RUN_POWER * excess)) / LONG_RUN_POWER;
}

static void propose_alone(const ef_track_set *set, const ef_track *track, int64_t index,
                          const ef_horizon *horizon, ef_proposal *proposal)
{
    const ef_present *present = proposal->present;
    double *changes = proposal->changes;
    double carried = horizon->growth_sum * present->count_share;
    double growth = lasting(set->settings, present->growth);
    /* A young series has no mean to speak of, and its growth slows as reporting catches up. */
    double maturity = (double)(index - track->first) / (double)(index - track->first + YOUTH);
    if (!isnan(present->report) && !present->doubted)
        changes[EF_LAST_REPORT] = fmax(fmin(present->report - present->level, 1), -1);
    changes[EF_RECENT_MEAN] = -present->recent_excess;
    changes[EF_GROWTH] = carried * growth;
    changes[EF_SLOWING] = maturity * carried * present->slowing;
    if (!isnan(present->case_growth))
        changes[EF_CASES_LEAD] = carried * (lasting(set->settings, present->case_growth) - growth);
    changes[EF_LONG_RUN] = maturity * horizon->returned * long_run_pull(present);
    changes[EF_DEPLETION] = -present->depletion * horizon->growth_sum * horizon->growth_sum;
    if (shows_seasons(&set->grid))
        propose_season(set, track, index, horizon, proposal);
}

/* Means over the regions, in which each counts as the square root of its size. */
static ef_proposal pool(const ef_proposal *proposals, size_t count)
{
    ef_proposal all = {0};
    double total = 0;
    for (size_t r = 0; r < count; r++) {
        if (!proposals[r].present)
            continue;
        double weight = exp((double)proposals[r].present->level / 2);
        for (size_t m = 0; m < EF_MEMBER_COUNT; m++)
            all.changes[m] += weight * proposals[r].changes[m];
        total += weight * proposals[r].present->count_share;
    }
    for (size_t m = 0; m < EF_MEMBER_COUNT && total > 0; m++)
        all.changes[m] /= total;
    return all;
}

/* The level has taken in about half of the origin's own dip. */
static double holiday_change(const ef_track_set *set, int64_t index, const ef_horizon *horizon)
{
    if (!set->counts)
        return 0;
    return HOLIDAY_DIP * (0.5 * ef_grid_is_holiday(&set->grid, index) -
                          ef_grid_is_holiday(&set->grid, index + horizon->blocks));
}

void ef_members_propose(const ef_track_set *set, int64_t index, const ef_horizon *horizon,
                        ef_proposal *proposals)
{
    for (size_t r = 0; r < set->count; r++) {
        const ef_present *present = ef_track_at(&set->tracks[r], index);
        proposals[r] = (ef_proposal){.present = present && present->has_rows ? present : NULL};
        if (proposals[r].present)
            propose_alone(set, &set->tracks[r], index, horizon, &proposals[r]);
    }
    ef_proposal all = pool(proposals, set->count);
    double holidays = holiday_change(set, index, horizon);
    for (size_t r = 0; r < set->count; r++) {
        if (!proposals[r].present)
            continue;
        double *changes = proposals[r].changes;
        double count_share = proposals[r].present->count_share;
        changes[EF_OTHERS] = count_share * all.changes[EF_GROWTH] - changes[EF_GROWTH];
        changes[EF_SLOWING] = (changes[EF_SLOWING] + count_share * all.changes[EF_SLOWING]) / 2;
        changes[EF_SEASON] = (changes[EF_SEASON] + count_share * all.changes[EF_SEASON]) / 2;
        changes[EF_HOLIDAYS] = count_share * holidays;
    }
}
