# Each function against the files and the output of the command that $EPIFIT names.

command <- function(...) {
  testthat::skip_if(!nzchar(Sys.getenv("EPIFIT")), "EPIFIT does not name the command")
  words <- unlist(lapply(c(...), function(x) if (file.exists(x)) x else strsplit(x, " ")))
  output <- system2(Sys.getenv("EPIFIT"), shQuote(words), stdout = TRUE, stderr = FALSE)
  testthat::expect_null(attr(output, "status"))
  output
}

expect_cells <- function(table, lines) {
  cells <- read.csv(text = lines, colClasses = "character", check.names = FALSE, na.strings = "")
  testthat::expect_identical(names(table), names(cells))
  for (name in names(cells)) {
    column <- table[[name]]
    expected <- switch(class(column),
      Date = as.Date(cells[[name]]),
      numeric = as.double(cells[[name]]),
      logical = cells[[name]] %in% c("true", "1") | ifelse(is.na(cells[[name]]), NA, FALSE),
      character = cells[[name]]
    )
    testthat::expect_equal(column, expected, tolerance = 1e-14, label = name)
  }
}

expect_files <- function(result, ...) {
  folder <- tempfile()
  command(..., "--plots none --out", folder)
  files <- list.files(folder, "[.]csv$", recursive = TRUE)
  testthat::expect_gt(length(files), 0)
  for (file in files) {
    expect_cells(result[[sub("[.]csv$", "", file)]], readLines(file.path(folder, file)))
  }
}

silva_words <- c(
  "--from 2020-05-06 --population 200000000 --observe active --set gamma=1/14",
  "--windows 2020-06-24,2020-08-05,2020-11-04,2021-01-06"
)

test_that("fit gives Silva's R0", {
  expect_equal(round(unname(coef(silva(), "R0")), 3), c(1.444, 1.069, 0.953, 1.173, 1.159))
})

test_that("fit is the command's", {
  expect_files(silva(), "fit", brazil_file, silva_words)
  expect_files(silva(brazil_file), "fit", brazil_file, silva_words)
  expect_files(
    calmly(fit(regions, by = "region", windows = "auto:2", bounds = list(beta = c(0.01, 2)))),
    "fit", regions_file, "--by region --windows auto:2 --bounds beta=0.01:2"
  )
})

test_that("rt is the command's", {
  expect_files(
    calmly(rt(brazil, generation_time = c(6.7, 4.7), delay = 10)),
    "rt", brazil_file, "--generation-time 6.7,4.7 --delay 10"
  )
  expect_files(
    calmly(rt(regions, by = "region", where = list("region!" = "East"))),
    "rt", regions_file, "--by region --where region!=East"
  )
})

test_that("nowcast is the command's", {
  cases <- read.csv2(dengue_file)
  expect_files(calmly(nowcast(cases, weekly = TRUE)), "nowcast", dengue_file, "--weekly")
})

test_that("forecast is the command's", {
  changes <- list(masks = list(transmission = 0.7, from = as.Date("2021-01-20")))
  expect_files(
    calmly(forecast(north, population = 250000, windows = "auto:2", scenario = changes)),
    "forecast", csv_of(north),
    "--population 250000 --windows auto:2 --scenario masks:transmission=0.7,from=2021-01-20"
  )
})

test_that("backtest is the command's", {
  expect_files(
    calmly(backtest(brazil, first_origin = "2021-04-01", horizon = 2)),
    "backtest", brazil_file, "--first-origin 2021-04-01 --horizon 2"
  )
})

test_that("report is the command's, and has a page", {
  result <- calmly(report(dengue_file, weekly = TRUE, disease = "dengue", plots = "none"))
  expect_match(readLines(result$page, 1), "html", ignore.case = TRUE)
  expect_files(result, "report", dengue_file, "--weekly --disease dengue")
})

test_that("compare is the command's", {
  expect_files(
    calmly(do.call(epifit::compare, c(list(brazil, model = c("sis", "sir")), silva_options))),
    "compare", brazil_file, "--model sis,sir", silva_words
  )
})

test_that("indicators is the command's", {
  expect_files(
    calmly(indicators(brazil, population = 2e8)), "indicators", brazil_file, "--population 2e8"
  )
})

test_that("simulate is the command's", {
  expect_files(
    simulate(population = 1e6, windows = c(40, 90), set = list(R0 = c(2.5, 0.8, 1.6))),
    "simulate --population 1e6 --windows 40,90 --set R0=2.5,0.8,1.6"
  )
  expect_cells(simulate(observed = TRUE)$observed, command("simulate --observed"))
})

test_that("read, analyze and models are the command's", {
  expect_cells(calmly(read(brazil, quiet = TRUE)), command("read", brazil_file))
  expect_cells(analyze(set = c(R0 = 3))$analysis, command("analyze --set R0=3 --format csv"))
  expect_cells(models(), command("models --format csv"))
  expect_identical(capture.output(models("seir")), command("models seir"))
})

test_that("reproduce is the command's", {
  expect_files(calmly(reproduce("silva-3.6")), "reproduce silva-3.6")
})

test_that("merged shards are the command's whole run", {
  parts <- tempfile(c("a", "b"))
  for (k in 1:2) calmly(rt(regions, by = "region", shard = c(k, 2), out = parts[k], plots = "none"))
  expect_identical(calmly(merge(parts[1], parts[2]))$rt, calmly(merge(parts))$rt)
  expect_files(calmly(merge(parts)), "rt", regions_file, "--by region")
})

test_that("the package has the command's version", {
  expect_match(command("--version")[1], format(packageVersion("epifit")), fixed = TRUE)
})

test_that("files are written only when asked for", {
  in_new_folder({
    silva()
    expect_length(list.files(all.files = TRUE, no.. = TRUE), 0)
    result <- silva(out = "results", plots = "none")
    expect_cells(result$parameters, readLines("results/parameters.csv"))
  })
})
