marks_of <- function(chart, label) {
  Find(function(layer) layer$label == label, chart$layers)$marks
}

test_that("every plot is drawn by both engines, without a complaint", {
  fitted <- silva()
  scenario <- list(masks = "transmission=-30%")
  ahead <- calmly(forecast(north, population = 250000, windows = "auto:2", scenario = scenario))
  plots <- calmly(list(
    list(fitted), list(fitted, "R0"), list(fitted, "rt"), list(ahead), list(ahead, "scenarios"),
    list(rt(north$cases)), list(rt(regions, by = "region")), list(forecast(north, horizon = 1)),
    list(nowcast(dengue_file, weekly = TRUE)), list(backtest(north)), list(simulate()),
    list(simulate(observed = TRUE)), list(indicators(brazil, population = 2e8)),
    list(epifit::compare(north, population = 250000, windows = 1))
  ))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  before <- par("mfrow", "mar", "oma")
  for (arguments in plots) expect_silent(do.call(plot, c(arguments, ggplot = FALSE)))
  expect_identical(par("mfrow", "mar", "oma"), before)
  skip_if_not_installed("ggplot2")
  for (arguments in plots) expect_s3_class(expect_silent(do.call(plot, arguments)), "ggplot")
})

test_that("Rt is dashed where it is partial", {
  result <- calmly(rt(north, delay = 10))
  rows <- result$rt
  chart <- chart_of(result)
  estimated <- which(rows$status == "estimated")
  expect_identical(marks_of(chart, "Rt")$low, rows$Rt[estimated])
  expect_identical(marks_of(chart, "95% interval")$high, rows$upper[estimated])
  expect_identical(
    marks_of(chart, "Rt, partial")$x, rows$date[c(max(estimated), which(rows$status == "partial"))]
  )
})

test_that("Rt is absent where it is unidentified, and not joined across", {
  result <- calmly(rt(c(north$cases, numeric(30), north$cases), time_unit = "week"))
  hidden <- result$rt$date[result$rt$status == "unidentified"]
  expect_gt(length(hidden), 0)
  for (layer in chart_of(result)$layers) {
    for (x in split(layer$marks$x, layer$marks$group)) {
      expect_false(any(hidden >= min(x) & hidden <= max(x)))
    }
  }
})

test_that("dates and regions with no estimate keep their room", {
  quiet <- data.frame(region = "Quiet", date = north$date, cases = c(1, numeric(nrow(north) - 1)))
  ended <- transform(north, region = "Ended", cases = cases * (date < "2020-09-01"))
  result <- calmly(rt(rbind(quiet, ended), by = "region"))
  chart <- chart_of(result)
  expect_identical(chart$panels, c("Quiet", "Ended"))
  expect_identical(chart$x_range, range(north$date))
  expect_lt(max(marks_of(chart, "Rt")$x), max(north$date))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(result))
  expect_silent(plot(result, ggplot = FALSE))
})

test_that("a window at a bound is shaded, and has no step", {
  chart <- chart_of(silva(bounds = list(beta = c(0.01, 0.09))), "r0")
  first <- as.Date(c("2020-05-06", "2020-06-24"))
  expect_identical(marks_of(chart, "Unidentified or at a bound")$x, first)
  expect_identical(min(marks_of(chart, "R0")$x), first[2])
})

test_that("a fan has the table's quantiles, in the chosen region", {
  result <- calmly(forecast(regions, by = "region"))
  rows <- result$forecast[result$forecast$location == "South", ]
  chart <- chart_of(result, region = "South")
  expect_identical(marks_of(chart, "95% interval")$low, rows$value[rows$output_type_id == 0.025])
  expect_identical(marks_of(chart, "50% interval")$high, rows$value[rows$output_type_id == 0.75])
  reported <- regions$cases[regions$region == "South"]
  expect_equal(marks_of(chart, "Reported")$low, tail(reported, 26))
})

test_that("a plot states what it assumes", {
  expect_match(chart_of(silva(), "r0")$subtitle, "14 days")
  curves <- calmly(rt(regions, by = "region", generation_time = c(5, 2)))
  expect_match(chart_of(curves)$subtitle, "generation time of 5 days")
})

test_that("a nowcast of sums is not drawn beside single periods", {
  weeks <- function(...) chart_of(calmly(nowcast(dengue_file, weekly = TRUE, ...)))
  expect_gt(NROW(marks_of(weeks(), "Reported")), 0)
  expect_null(marks_of(weeks(rolling = 2), "Reported"))
})

test_that("a plot that is not there is an error", {
  expect_identical(error_of(plot(silva(), "forecast"))$code, "no_such_plot")
  expect_identical(error_of(plot(silva(), region = "North"))$code, "no_such_region")
  expect_identical(error_of(plot(analyze()))$code, "nothing_to_plot")
})

test_that("date labels keep a gap between them", {
  skip_if_not_installed("ggplot2")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  scale <- plot(calmly(rt(north)))$scales$get_scales("x")
  expect_match(scale$labels(as.Date("2020-04-01")), "^ +2020-04 +$")
})
