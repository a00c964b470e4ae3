# Draws a chart, with ggplot2 or with base graphics.

layer_field <- function(layers, field) vapply(layers, `[[`, "", field)

line_types <- c(line = "solid", dashes = "dashed", points = "blank", band = "blank")

axis_numbers <- function(x) {
  mark <- if (getOption("OutDec") == ",") "." else ","
  format(x, big.mark = mark, scientific = 10, trim = TRUE)
}

# R's own labels leave the year out.
axis_times <- function(x) {
  if (!inherits(x, "Date")) {
    return(axis_numbers(x))
  }
  format(x, if (all(format(x, "%d") == "01", na.rm = TRUE)) "%Y-%m" else "%Y-%m-%d")
}

draw_with_ggplot <- function(chart) {
  panel_of <- function(names) factor(names, chart$panels)
  frame <- data.frame(
    panel = panel_of(rep(chart$panels, each = 2)), x = chart$x_range, low = c(chart$limits)
  )
  scale_x <- if (inherits(frame$x, "Date")) ggplot2::scale_x_date else ggplot2::scale_x_continuous
  # ggplot2 drops a label only if it overlaps another, so each brings its own gap.
  spaced_times <- function(x) paste0("  ", axis_times(x), "  ")
  plot <- ggplot2::ggplot() +
    ggplot2::geom_blank(mapping_of(x = "x", y = "low"), frame) +
    lapply(chart$reference, function(y) ggplot2::geom_hline(yintercept = y, linewidth = 0.3)) +
    lapply(chart$layers, ggplot_layer, chart) +
    ggplot_legends(chart$layers) +
    scale_x(labels = spaced_times, guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(
      title = chart$title, x = chart$x_label, y = chart$y_label,
      subtitle = if (length(chart$subtitle) > 0) paste(chart$subtitle, collapse = "\n")
    ) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = "bottom", legend.box = "vertical", legend.margin = ggplot2::margin(),
      panel.grid.minor = ggplot2::element_blank(), plot.margin = ggplot2::margin(6, 24, 6, 6)
    )
  if (any(nzchar(chart$panels))) plot <- plot + ggplot2::facet_wrap("panel", scales = "free_y")
  print(plot)
  plot
}

# Aesthetics from the names of columns.
mapping_of <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

ggplot_layer <- function(layer, chart) {
  marks <- layer$marks
  marks$panel <- factor(marks$panel, chart$panels)
  marks$label <- layer$label
  # ggplot2 draws an infinite value at the panel's edge, and makes no room for it.
  limits <- chart$limits[, as.integer(marks$panel), drop = FALSE]
  for (end in c("low", "high")) {
    marks[[end]][marks[[end]] < limits[1, ]] <- -Inf
    marks[[end]][marks[[end]] > limits[2, ]] <- Inf
  }
  along <- mapping_of(x = "x", y = "low", group = "group", colour = "label")
  switch(layer$geom,
    band = ggplot2::geom_ribbon(
      mapping_of(x = "x", ymin = "low", ymax = "high", group = "group", fill = "label"), marks
    ),
    points = ggplot2::geom_point(along, marks, size = 1.2),
    ggplot2::geom_line(along, marks, linetype = line_types[[layer$geom]], linewidth = 0.7)
  )
}

ggplot_legends <- function(layers) {
  geoms <- layer_field(layers, "geom")
  colours <- stats::setNames(layer_field(layers, "colour"), layer_field(layers, "label"))
  band <- geoms == "band"
  keys <- list(
    linetype = unname(line_types[geoms[!band]]), shape = ifelse(geoms[!band] == "points", 19, NA)
  )
  list(
    ggplot2::scale_colour_manual(
      NULL,
      values = colours[!band], breaks = names(colours)[!band],
      guide = ggplot2::guide_legend(order = 1, override.aes = keys)
    ),
    ggplot2::scale_fill_manual(NULL, values = colours[band], breaks = names(colours)[band])
  )
}

draw_with_graphics <- function(chart) {
  across <- min(3, length(chart$layers))
  heading <- c(chart$title, chart$subtitle)
  before <- graphics::par(no.readonly = TRUE)
  on.exit(graphics::par(before))
  graphics::par(
    mfrow = grDevices::n2mfrow(length(chart$panels)), mar = c(2, 4.5, 1.5, 2), mgp = c(3, 0.6, 0),
    oma = c(2 + ceiling(length(chart$layers) / across), 1.5, 0.5 + length(heading), 0), las = 1
  )
  for (index in seq_along(chart$panels)) graphics_panel(chart, index)
  first <- seq_along(heading) == 1
  graphics::mtext(
    heading, 3, rev(seq_along(heading)) - 1,
    outer = TRUE, adj = 0, font = 1 + first, cex = graphics::par("cex") * ifelse(first, 1.2, 0.9)
  )
  graphics::mtext(
    c(chart$x_label, chart$y_label), 1:2, 0.2,
    outer = TRUE, las = 0, cex = graphics::par("cex")
  )
  graphics_legend(chart$layers, across)
  NULL
}

graphics_panel <- function(chart, index) {
  graphics::plot(
    chart$x_range, chart$limits[, index],
    type = "n", axes = FALSE, xlab = "", ylab = ""
  )
  graphics::title(chart$panels[index], font.main = 1, cex.main = 1)
  times <- pretty(chart$x_range)
  graphics::axis(1, times, axis_times(times))
  graphics::axis(2, graphics::axTicks(2), axis_numbers(graphics::axTicks(2)))
  graphics::box(bty = "l")
  graphics::abline(h = graphics::axTicks(2), col = "grey92")
  graphics::abline(h = chart$reference)
  for (layer in chart$layers) {
    marks <- layer$marks[layer$marks$panel == chart$panels[index], ]
    for (joined in split(marks, marks$group)) graphics_marks(layer, joined)
  }
}

graphics_marks <- function(layer, marks) {
  edges <- graphics::par("usr")[3:4]
  within <- function(y) pmin(pmax(y, edges[1]), edges[2])
  x <- as.double(marks$x)
  switch(layer$geom,
    band = graphics::polygon(
      c(x, rev(x)), within(c(marks$low, rev(marks$high))),
      col = layer$colour, border = NA
    ),
    points = graphics::points(x, marks$low, col = layer$colour, pch = 20),
    graphics::lines(x, within(marks$low), col = layer$colour, lty = line_types[layer$geom], lwd = 2)
  )
}

graphics_legend <- function(layers, across) {
  geoms <- layer_field(layers, "geom")
  graphics::legend(
    graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"),
    paste0(layer_field(layers, "label"), "   "),
    col = layer_field(layers, "colour"), lty = line_types[geoms], lwd = 2,
    pch = c(points = 20, band = 15)[geoms], pt.cex = ifelse(geoms == "band", 2, 1),
    ncol = across, xjust = 0.5, yjust = 0, bty = "n", xpd = NA, cex = 0.9
  )
}
