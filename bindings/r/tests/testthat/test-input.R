expected <- rt_of(csv_of(north))

test_that("the order of rows and the kind of frame do not matter", {
  set.seed(1)
  expect_identical(rt_of(north[sample(nrow(north)), ]), expected)
  skip_if_not_installed("tibble")
  expect_identical(rt_of(tibble::as_tibble(north)), expected)
  skip_if_not_installed("data.table")
  expect_identical(rt_of(data.table::fread(csv_of(north))), expected)
})

test_that("factors are read by their labels", {
  frame <- data.frame(date = factor(north$date), cases = factor(north$cases))
  expect_identical(rt_of(frame), expected)
})

test_that("a date-time is the date that it shows", {
  for (zone in c("Pacific/Auckland", "America/Sao_Paulo")) {
    for (hour in c("00:30", "23:30")) {
      frame <- north
      frame$date <- as.POSIXct(paste(north$date, hour), tz = zone)
      expect_identical(rt_of(frame), expected)
      frame$date <- as.POSIXlt(frame$date)
      expect_identical(rt_of(frame), expected)
    }
  }
  expect_identical(rt_of(transform(north, date = date + 0.75)), expected)
})

test_that("a missing value is an empty cell", {
  for (missing in c(NA, NaN)) {
    frame <- north
    frame$cases[c(5, 20)] <- missing
    frame$deaths <- NA
    expect_identical(rt_of(frame), rt_of(csv_of(frame)))
  }
  for (data in list(c(5, NA, 3, 9), data.frame(cases = c(5, NA, 3, 9)))) {
    expect_identical(calmly(read(data, quiet = TRUE))$date, c(1, 3, 4))
  }
})

test_that("a vector is counts, and its names are dates", {
  indexed <- csv_of(data.frame(t = seq_along(north$cases), cases = north$cases))
  expect_identical(rt_of(north$cases, time_unit = "week"), rt_of(indexed, time_unit = "week"))
  expect_identical(rt_of(setNames(north$cases, format(north$date))), expected)
  expect_identical(rt_of(table(rep(north$date, north$cases))), expected)
  rising <- c(1, 2, 4, 7, 12, 20, 33, 50, 80, 130)
  expect_identical(calmly(read(rising, quiet = TRUE))$value, rising)
})

test_that("EpiEstim's tables are understood", {
  frame <- data.frame(dates = north$date, I = north$cases)
  expect_identical(rt_of(frame), expected)
  names(frame) <- c("a", "b")
  expect_identical(rt_of(frame, time = "a", observe = list(cases = "b")), expected)
  frame <- data.frame(dates = north$date, local = north$cases - 3, imported = 3)
  expect_identical(rt_of(frame), rt_of(cbind(north, imported = 3)))
})

test_that("codes and accents are kept", {
  for (place in list(3550308, 1234567890123456, "S\u00e3o", iconv("S\u00e3o", "UTF-8", "latin1"))) {
    found <- unique(rt_of(cbind(north, place), by = "place", where = list(place = place))$region)
    expect_identical(found, if (is.numeric(place)) sprintf("%.0f", place) else "S\u00e3o")
  }
})

test_that("text in no known encoding is an error", {
  skip_if(l10n_info()$`Latin-1`)
  place <- rawToChar(as.raw(c(0x53, 0xe3, 0x6f)))
  expect_identical(error_of(rt(cbind(north, place), by = "place"))$code, "frame_not_utf8")
})

test_that("a column of an odd type is left out, and said to be", {
  rows <- nrow(north)
  odd <- list(as.list(1:rows), complex(rows), raw(rows), matrix(0, rows, 2), north)
  for (column in odd) {
    frame <- north
    frame$extra <- column
    raised <- warnings_of(result <- rt(frame))
    expect_true("column_left_out" %in% codes_of(raised))
    expect_identical(result$rt, expected)
    frame <- north
    frame$cases <- column
    expect_match(conditionMessage(error_of(rt(frame))), "left out.*'cases'")
  }
  expect_identical(rt_of(data.frame(date = I(north$date), cases = I(north$cases))), expected)
})

test_that("data of a wrong type or shape is an error", {
  wrong <- list(
    NULL, NA, TRUE, sum, globalenv(), as.list(north), as.matrix(north[2]), ts(north$cases), 1i,
    factor(1:9), north$date, numeric(), character(), NA_character_, data.frame(), north[0, ],
    transform(north, cases = Inf), transform(north, date = .Date(1e300)),
    structure(list(date = north$date, cases = 1:3), class = "data.frame", row.names = 1:44)
  )
  for (data in wrong) error_of(rt(data))
  error_of(fit())
})

test_that("options of a wrong type are errors that name them", {
  wrong <- list(
    NA, NaN, Inf, numeric(), list(), sum, 1i, "soon", TRUE, Sys.Date(), north,
    as.difftime(2, units = "weeks"), list(list(list(1))), c(sd = 2, mean = 5)
  )
  for (value in wrong) expect_match(conditionMessage(error_of(rt(north, delay = value))), "delay")
  expect_identical(error_of(fit(north, 1e6))$code, "unnamed_option")
})

test_that("an option can be written in several ways", {
  parameters <- silva()$parameters
  same <- list(
    list(set = c(gamma = 1 / 14)), list(set = "gamma=1/14"), list(from = "2020-05-06"),
    list(from = as.POSIXct("2020-05-06 23:00", tz = "America/Bahia")), list(robust = FALSE),
    list(population = 200000000L), list(observe = factor("active")),
    list(windows = format(silva_options$windows))
  )
  for (change in same) expect_identical(do.call(silva, change)$parameters, parameters)
  expect_identical(rt_of(north, delay = NULL), expected)
})

test_that("the population may be a data frame, or numbers named by region", {
  people <- unique(regions[c("region", "population")])
  fitted_with <- function(...) calmly(fit(..., by = "region", windows = 1))$parameters
  expect_identical(fitted_with(regions[1:3], population = people), fitted_with(regions))
  named <- rev(setNames(people$population, people$region))
  for (given in list(named, as.list(named), tapply(regions$population, regions$region, max))) {
    expect_identical(fitted_with(regions[1:3], population = given), fitted_with(regions))
  }
  for (given in list(c(North = 1e5, 2e5), list(North = c(1e5, 2e5)))) {
    expect_identical(error_of(fitted_with(regions[1:3], population = given))$code, "wrong_type")
  }
})

test_that("the habits of other packages are told what to write", {
  for (name in c("mean_si", "std_si", "si_distr", "config")) {
    error <- error_of(do.call(rt, setNames(list(north, 2), c("data", name))))
    expect_match(error$message, paste0(name, ".*generation_time"))
  }
  expect_match(error_of(predict(silva(), n.ahead = 2))$remedy, "horizon")
  expect_match(error_of(rt(list(incidence = north, si_distr = 1)))$remedy, ": [$]incidence$")
})
