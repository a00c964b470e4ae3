# A chart is a title, labels and layers, which either of the engines in draw.R can draw.

# Okabe and Ito's colours, as in the command's plots.
ink <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", sky = "#56B4E9", black = "#222222", grey = "#888888"
)

pale <- function(colour, alpha = 0.25) grDevices::adjustcolor(colour, alpha)

# `geom` is "band", from `low` to `high`, or "line", "dashes" or "points", at `low`. Within a panel,
# consecutive marks of one `group` are joined, and a missing value breaks them. A `loose` layer may
# run off the chart, so that it does not flatten the rest.
layer <- function(geom, label, colour, panel, x, low, high = low, group = 1, loose = FALSE) {
  if (length(x) == 0) {
    return(NULL)
  }
  marks <- data.frame(panel, x, low, high, group, row.names = NULL)
  marks <- marks[order(match(marks$panel, marks$panel), match(marks$group, marks$group)), ]
  absent <- is.na(marks$low) | is.na(marks$high)
  marks$group <- cumsum(absent | !duplicated(marks[c("panel", "group")]))
  if (all(absent)) {
    return(NULL)
  }
  marks <- marks[!absent, ]
  if (geom != "points") marks <- widen_single_marks(marks, spacing_of(x) / 4)
  list(geom = geom, label = label, colour = unname(colour), marks = marks, loose = loose)
}

spacing_of <- function(x) {
  steps <- diff(sort(unique(as.double(x))))
  if (length(steps) > 0) min(steps) else 1
}

# A line or a band of one mark would not show.
widen_single_marks <- function(marks, reach) {
  single <- !marks$group %in% marks$group[duplicated(marks$group)]
  marks <- marks[rep(seq_along(single), 1 + single), ]
  doubled <- rep(single, 1 + single)
  marks$x[doubled] <- marks$x[doubled] + rep(c(-reach, reach), sum(single))
  marks
}

# A layer with a level stretch for each row, from its `start` to its `end`.
span_layer <- function(geom, label, colour, rows, low, high = low, loose = FALSE) {
  count <- nrow(rows)
  twice <- function(values) rep(rep_len(values, count), 2)
  layer(
    geom, label, colour, twice(rows$panel), c(rows$start, rows$end), twice(low), twice(high),
    group = twice(seq_len(count)), loose = loose
  )
}

# `reference` is the height of a level line, if there is one. `floor` is always within the axis.
# The panels and dates of `rows` are given room even where nothing is drawn.
chart <- function(title, y_label, layers, reference = NULL, floor = 0, rows = NULL) {
  layers <- Filter(Negate(is.null), layers)
  if (length(layers) == 0) {
    refuse("nothing_to_plot", "there is no estimate to plot", "see the result's $notes")
  }
  marks <- do.call(rbind, lapply(layers, function(one) cbind(one$marks, loose = one$loose)))
  panels <- factor(marks$panel, unique(c(rows$panel, marks$panel)))
  limits <- vapply(split(marks, panels), limits_of, numeric(2), c(reference, floor))
  dated <- inherits(marks$x, "Date")
  list(
    title = title, x_label = if (dated) "Date" else "Time", y_label = y_label,
    layers = layers, reference = reference, panels = levels(panels), limits = limits,
    x_range = range(marks$x, rows$date)
  )
}

# Loose marks may stretch the axis up to twice the height of the others.
limits_of <- function(marks, always) {
  finite <- function(rows) c(always, Filter(is.finite, c(rows$low, rows$high)))
  whole <- range(finite(marks))
  if (all(marks$loose)) {
    return(whole)
  }
  firm <- range(finite(marks[!marks$loose, ]))
  c(max(whole[1], firm[1] - diff(firm)), min(whole[2], firm[2] + diff(firm)))
}
