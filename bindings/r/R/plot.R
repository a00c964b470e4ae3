# plot(): which chart to draw, and of which regions.

# Each plot with the table that it needs, its chart, and the command's plots that can lend it a
# subtitle. A result's default is the first that it has.
plot_kinds <- function() {
  kind <- function(table, chart, ...) list(table = table, chart = chart, scripts = c(...))
  list(
    fit = kind("fitted", fit_chart, "fit"),
    r0 = kind("parameters", r0_chart, "r0"),
    rt = kind("rt", rt_chart, "rt", "curves", "r0"),
    forecast = kind("forecast", forecast_chart, "forecast", "backtest"),
    nowcast = kind("nowcast", nowcast_chart, "nowcast"),
    scenarios = kind("projections", scenarios_chart, "scenarios"),
    compare = kind("compare-fitted", compare_chart, "compare"),
    indicators = kind("indicators", indicators_chart, "indicators"),
    simulation = kind("simulation", simulation_chart, "simulation"),
    observed = kind("observed", observed_chart, "simulation")
  )
}

plot.epifit_result <- function(x, what = NULL, region = NULL,
                               ggplot = requireNamespace("ggplot2", quietly = TRUE), ...) {
  refuse_others("plot", ...)
  chart <- chart_of(x, what, region)
  invisible(if (ggplot) draw_with_ggplot(chart) else draw_with_graphics(chart))
}

chart_of <- function(result, what = NULL, region = NULL) {
  kinds <- Filter(function(kind) NROW(result[[kind$table]]) > 0, plot_kinds())
  if (length(kinds) == 0) {
    refuse("nothing_to_plot", "this result has no table to plot", "see ?plot.epifit_result")
  }
  what <- tolower(c(what, names(kinds)[1])[seq_len(max(1, length(what)))])
  if (length(what) > 1 || !what %in% names(kinds)) {
    refuse(
      "no_such_plot", sprintf("this result has no plot '%s'", toString(what)),
      paste("choose one of", toString(dQuote(names(kinds), FALSE)))
    )
  }
  kind <- kinds[[what]]
  regions <- chosen_regions(regions_in(result[[kind$table]]), region)
  result$data <- attr(result, "series")
  chart <- kind$chart(function(name) rows_of(result[[name]], regions))
  chart$subtitle <- subtitle_of(attr(result, "texts"), kind$scripts)
  chart
}

# The lines that state what a plot assumes, unless they differ from region to region.
subtitle_of <- function(texts, scripts) {
  for (script in scripts) {
    pattern <- sprintf("^(%1$s|%1$s/.*|regions/.*-%1$s)[.]gp:subtitle$", script)
    found <- unique(texts[grepl(pattern, names(texts))])
    if (length(found) == 1 && is_given(found)) {
      return(strwrap(found, 85))
    }
  }
  NULL
}

regions_in <- function(table) {
  regions <- c(table[["region"]], table[["location"]], character(nrow(table)))[seq_len(nrow(table))]
  ifelse(is.na(regions), "", regions)
}

chosen_regions <- function(regions, wanted, most = 12) {
  regions <- unique(regions)
  if (is.null(wanted)) {
    if (length(regions) > most) {
      message(sprintf("Showing %d of %d regions: `region` chooses others.", most, length(regions)))
    }
    return(utils::head(regions, most))
  }
  wanted <- as_text(option_values(wanted, "`region`"))
  if (length(wanted) == 0 || !all(wanted %in% regions)) {
    refuse(
      "no_such_region",
      sprintf("there are no results for region '%s'", setdiff(wanted, regions)[1]),
      if (any(nzchar(regions))) paste("choose from", first_few(regions)) else "leave `region` out"
    )
  }
  wanted
}

# The rows of the regions, with a column `panel`. Without `by`, only a forecast can name a place.
rows_of <- function(table, regions) {
  if (is.null(table)) {
    return(NULL)
  }
  table$panel <- regions_in(table)
  if (!any(nzchar(table$panel))) table$panel <- rep(regions[1], nrow(table))
  if (identical(regions, "")) table$panel <- character(nrow(table))
  rows <- which(table$panel %in% regions)
  table[rows[order(match(table$panel[rows], regions))], , drop = FALSE]
}
