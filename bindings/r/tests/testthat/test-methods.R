test_that("print and summary show the command's words", {
  expect_output(print(silva()), "Growing as of 2021-06-30.*Tables: .*parameters")
  expect_output(print(summary(silva())), "RMSE")
  expect_output(print(silva(lang = "pt")), "1,44")
  for (name in getNamespaceExports("epifit")) {
    help <- getExportedValue("epifit", name)(help = TRUE)
    expect_output(print(help), "lang = en|pt", fixed = TRUE)
  }
  expect_output(print(simulate()), "gamma = 0.14")
})

test_that("tables are found by either spelling, and by no abbreviation", {
  result <- calmly(rt(regions, by = "region"))
  expect_s3_class(result$rt_regions, "data.frame")
  expect_identical(result[["rt_regions"]], result$`rt-regions`)
  expect_null(result$rt_reg)
  expect_identical(result[[1]], unclass(result)[[1]])
})

test_that("coef, confint and fitted are the tables' numbers", {
  result <- silva()
  rows <- result$parameters[result$parameters$parameter == "R0", ]
  expect_identical(coef(result, "R0"), setNames(rows$estimate, sprintf("R0[%d]", 1:5)))
  expect_identical(unname(confint(result, "R0")), cbind(rows$lower, rows$upper))
  expect_identical(rownames(confint(result)), names(coef(result)))
  expect_identical(coef(result, c("R0[2]", "beta[1]")), coef(result)[c("R0[2]", "beta[1]")])
  expect_identical(coef(result, 2:3), coef(result)[2:3])
  expect_identical(fitted(result), result$fitted)
  expect_identical(error_of(coef(result, "gamma"))$code, "no_such_estimate")
  expect_identical(error_of(confint(result, level = 0.9))$code, "wrong_level")
  expect_identical(error_of(coef(simulate()))$code, "no_table")
  by_region <- calmly(fit(regions, by = "region", windows = 1))
  expect_true("North:R0[1]" %in% names(coef(by_region)))
})

test_that("coef, confint and fitted give the chosen regions", {
  result <- calmly(fit(regions, by = "region", windows = 1))
  labels <- c("South:R0[1]", "North:R0[1]")
  expect_identical(coef(result, "R0", region = c("South", "North")), coef(result, labels))
  expect_identical(confint(result, "R0", region = "South"), confint(result, labels[1]))
  expect_identical(fitted(result, region = "South"), subset(result$fitted, region == "South"))
  for (method in list(coef, confint, fitted)) {
    expect_identical(error_of(method(result, region = "Sul"))$code, "no_such_region")
    expect_identical(error_of(method(silva(), region = "South"))$code, "no_such_region")
  }
})

test_that("no method ignores an argument", {
  result <- silva()
  for (method in list(coef, confint, fitted, plot, predict, print, summary)) {
    expect_match(error_of(method(result, uf = "BA"))$message, "`uf`")
  }
  expect_identical(error_of(coef(result, uf = "BA"))$remedy, "it takes `parm`, `region`")
  error_of(summary(result, "BA"))
  error_of(print(summary(result), digits = 2))
  expect_identical(getElement(result, "fitted"), result$fitted)
})

test_that("an estimate that should not be quoted is NA, with a warning", {
  result <- silva(bounds = list(beta = c(0.01, 0.09)))
  expect_warning(r0 <- coef(result, "R0"), "R0[1]", fixed = TRUE, class = "epifit_at_bound")
  expect_identical(unname(is.na(r0)), c(TRUE, FALSE, FALSE, FALSE, FALSE))
  expect_warning(ends <- confint(result, "R0[1]"), class = "epifit_at_bound")
  expect_true(all(is.na(ends)))
  curve <- calmly(rt(c(north$cases, numeric(30)), time_unit = "week"))
  expect_warning(values <- coef(curve), class = "epifit_unidentified")
  expect_identical(unname(is.na(values)), curve$rt$status == "unidentified")
  expect_warning(coef(calmly(rt(north, delay = 10))), class = "epifit_partial")
})

predicted <- function(...) calmly(predict(...))$forecast

forecast_of <- function(...) calmly(epifit::forecast(...))$forecast

test_that("predict is the forecast with the options that it takes", {
  expect_identical(
    predicted(silva(intervals = "none", no_rt = TRUE), horizon = 2),
    do.call(forecast_of, c(list(brazil, horizon = 2), silva_options))
  )
  curve <- calmly(rt(regions, by = "region", to = "2020-10-31", generation_time = c(5, 2)))
  expect_identical(predicted(curve), forecast_of(regions, by = "region", to = "2020-10-31"))
  expect_identical(predicted(curve, to = NULL), forecast_of(regions, by = "region"))
  expect_identical(
    predicted(curve, to = "2020-09-05"), forecast_of(regions, by = "region", to = "2020-09-05")
  )
  spelled <- calmly(rt(north, to_ = "2020-10-31", "max-delay" = 2))
  expect_identical(predicted(spelled), forecast_of(north, to = "2020-10-31", max_delay = 2))
  error_of(predict(curve, newdata = north))
  expect_identical(error_of(predict(simulate()))$code, "cannot_predict")
})

test_that("predict writes nothing, and finds its file from another folder", {
  in_new_folder({
    file.copy(csv_of(north), "north.csv")
    curve <- calmly(rt("north.csv", out = "results", plots = "none"))
    in_new_folder({
      expect_identical(predicted(curve), forecast_of(north))
      expect_length(list.files(), 0)
    })
  })
})

test_that("predict refuses a file that has changed", {
  data <- csv_of(regions[1:3])
  people <- csv_of(unique(regions[c("region", "population")]))
  model <- tempfile()
  writeLines(models("sir"), model)
  result <- calmly(fit(data, by = "region", population = people, model = model, windows = 1))
  for (path in c(data, people, model)) {
    lines <- readLines(path)
    writeLines(chartr("12", "21", lines), path)
    error <- error_of(predict(result))
    expect_identical(error[c("code", "file")], list(code = "file_changed", file = path))
    unlink(path)
    expect_identical(error_of(predict(result))$code, "file_changed")
    writeLines(lines, path)
  }
  expect_s3_class(predicted(result), "data.frame")
})

test_that("predict is not moved by a data.table that is changed in place", {
  skip_if_not_installed("data.table")
  table <- data.table::data.table(date = north$date, cases = as.double(north$cases))
  curve <- calmly(rt(table))
  data.table::set(table, nrow(north), c("date", "cases"), list(as.Date("2022-01-01"), 1e6))
  expect_identical(predicted(curve), forecast_of(north))
})

test_that("a result can be saved", {
  result <- silva()
  again <- unserialize(serialize(result, NULL))
  expect_identical(again, result)
  expect_identical(predicted(again), predicted(result))
})
