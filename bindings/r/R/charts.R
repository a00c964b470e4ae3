# The charts of a result. Each takes table(name), which gives the rows of the chosen regions.

# Splits the panels by something more than the region.
by_panel <- function(rows, more) {
  rows$panel <- paste0(rows$panel, ifelse(nzchar(rows$panel), ": ", ""), more)
  rows
}

reported_layer <- function(rows, values) {
  layer("points", "Reported", ink["grey"], rows$panel, rows$date, values)
}

# A line of its own colour for each of `names`.
line_layers <- function(rows, names, values) {
  colours <- if (length(unique(names)) > length(ink)) {
    grDevices::hcl.colors(length(unique(names)), "Dark 3")
  } else {
    ink[seq_along(unique(names))]
  }
  Map(function(name, colour) {
    own <- names == name
    layer("line", name, colour, rows$panel[own], rows$date[own], values[own])
  }, unique(names), colours, USE.NAMES = FALSE)
}

fit_chart <- function(table) {
  rows <- table("fitted")
  rows <- by_panel(rows, rows$series)
  chart("Reported and fitted", "People", list(
    layer(
      "band", "95% interval of the fit", pale(ink["blue"]), rows$panel, rows$date,
      rows$lower, rows$upper,
      loose = TRUE
    ),
    reported_layer(rows, rows$observed),
    layer("line", "Fitted", ink["blue"], rows$panel, rows$date, rows$fitted)
  ))
}

# The curve is dashed where it is partial, and absent where it is unidentified. A partial stretch
# starts from the estimated row before it, so that the two join.
rt_chart <- function(table) {
  rows <- table("rt")
  estimated <- rows$status == "estimated"
  partial <- rows$status == "partial"
  partial <- partial | (estimated & c(partial[-1] & duplicated(rows$panel)[-1], FALSE))
  part <- function(geom, label, colour, shown, low, high = low, loose = TRUE) {
    layer(geom, label, colour, rows$panel, rows$date, ifelse(shown, low, NA), high, loose = loose)
  }
  chart("Rt over time", "Rt", reference = 1, rows = rows, list(
    part("band", "95% interval", pale(ink["blue"]), estimated, rows$lower, rows$upper),
    part("band", "95% interval, partial", pale(ink["grey"]), partial, rows$lower, rows$upper),
    part("line", "Rt", ink["blue"], estimated, rows$Rt, loose = FALSE),
    part("dashes", "Rt, partial", ink["blue"], partial, rows$Rt)
  ))
}

# A window that is unidentified or at a bound is shaded. A fit with no population has only Rt.
r0_chart <- function(table) {
  rows <- table("parameters")
  name <- if ("R0" %in% rows$parameter) "R0" else "Rt"
  rows <- rows[rows$parameter == name, ]
  doubtful <- rows[is_doubtful(rows$status), ]
  rows <- rows[!is_doubtful(rows$status), ]
  # One missing end is an end that the data does not bound.
  lower <- ifelse(is.na(rows$lower) & !is.na(rows$upper), -Inf, rows$lower)
  upper <- ifelse(is.na(rows$upper) & !is.na(rows$lower), Inf, rows$upper)
  chart(paste(name, "by window"), name, reference = 1, floor = NULL, list(
    span_layer("band", "95% interval", pale(ink["blue"]), rows, lower, upper, loose = TRUE),
    span_layer(
      "band", "Unidentified or at a bound", pale(ink["orange"]), doubtful, -Inf, Inf,
      loose = TRUE
    ),
    span_layer("line", name, ink["blue"], rows, rows$estimate)
  ))
}

# The median and two intervals of a table of quantiles, with a fan for each reference date.
fan_layers <- function(rows) {
  level <- function(p) rows[abs(as.double(rows$output_type_id) - p) < 1e-9, ]
  middle <- level(0.5)
  part <- function(geom, label, colour, low, high = low) {
    layer(
      geom, label, colour, middle$panel, middle$target_end_date, level(low)$value,
      level(high)$value,
      group = as.double(middle$reference_date)
    )
  }
  list(
    part("band", "95% interval", pale(ink["blue"], 0.2), 0.025, 0.975),
    part("band", "50% interval", pale(ink["blue"], 0.4), 0.25, 0.75),
    part("line", "Median", ink["blue"], 0.5)
  )
}

# The reports of the series that was forecast, from some way before the forecast starts.
history_layer <- function(rows, series, dates, periods = 26) {
  if (is.null(rows)) {
    return(NULL)
  }
  rows <- rows[rows$series %in% series, ]
  earlier <- sort(unique(rows$date[rows$date < min(dates)]))
  rows <- rows[rows$date >= min(c(utils::tail(earlier, periods), dates)), ]
  reported_layer(rows, rows$value)
}

# Of a backtest's forecasts, only those are drawn that do not overlap, back from the last.
forecast_chart <- function(table) {
  rows <- table("forecast")
  origins <- sort(unique(rows$reference_date), decreasing = TRUE)
  apart <- length(unique(rows$horizon))
  rows <- rows[rows$reference_date %in% origins[seq(1, length(origins), apart)], ]
  history <- history_layer(table("data"), rows$target, rows$target_end_date)
  chart("Forecast", rows$target[1], c(fan_layers(rows), list(history)))
}

nowcast_chart <- function(table) {
  rows <- table("nowcast")
  so_far <- table("completeness")
  earlier <- table("data")
  earlier <- earlier[earlier$series == rows$target[1], ]
  # Sums over several periods cannot stand beside single ones.
  same <- match(paste(so_far$panel, so_far$date), paste(earlier$panel, earlier$date))
  comparable <- all(so_far$reported == earlier$value[same], na.rm = TRUE)
  earlier <- earlier[comparable & !seq_len(nrow(earlier)) %in% same, ]
  chart("Nowcast", rows$target[1], c(fan_layers(rows), list(
    history_layer(earlier, rows$target, so_far$date),
    layer("points", "Reported so far", ink["vermilion"], so_far$panel, so_far$date, so_far$reported)
  )))
}

scenarios_chart <- function(table) {
  rows <- table("projections")
  lines <- line_layers(rows, rows$scenario, rows$projected)
  bands <- lapply(lines, function(line) {
    own <- rows[rows$scenario == line$label, ]
    layer(
      "band", paste0(line$label, ", 95%"), pale(line$colour, 0.15), own$panel, own$date,
      own$lower, own$upper,
      loose = TRUE
    )
  })
  chart(
    "Scenarios", rows$series[1],
    c(bands, lines, list(history_layer(table("data"), rows$series, rows$date)))
  )
}

compare_chart <- function(table) {
  rows <- table("compare-fitted")
  rows <- by_panel(rows, rows$series)
  once <- rows[!duplicated(rows[c("panel", "date")]), ]
  chart("Models compared", "People", c(
    list(reported_layer(once, once$observed)), line_layers(rows, rows$model, rows$fitted)
  ))
}

# Columns of a table one below the other, as `name` and `value`.
stacked <- function(rows, dates, columns) {
  data.frame(
    panel = rows$panel, date = dates, name = rep(columns, each = nrow(rows)),
    value = as.double(unlist(rows[columns], use.names = FALSE))
  )
}

indicators_chart <- function(table) {
  rows <- table("indicators")
  rows <- stacked(rows, rows$date, grep("_(per_100k|percent)$", names(rows), value = TRUE))
  rows <- by_panel(rows, chartr("_", " ", rows$name))
  chart("Indicators", "", list(
    layer("line", "Indicator", ink["blue"], rows$panel, rows$date, rows$value)
  ))
}

curves_chart <- function(rows, title) {
  rows <- stacked(rows, rows[[1]], setdiff(names(rows)[-1], "panel"))
  chart(title, "", line_layers(rows, rows$name, rows$value))
}

simulation_chart <- function(table) curves_chart(table("simulation"), "Compartments")

observed_chart <- function(table) curves_chart(table("observed"), "Observed series")
