example_file <- function(name) system.file("extdata", name, package = "epifit", mustWork = TRUE)

brazil_file <- example_file("brazil-covid19-weekly.csv")
regions_file <- example_file("regions.csv")
dengue_file <- example_file("sinan-dengue.csv")
regions <- read.csv(regions_file, colClasses = c(date = "Date"))
north <- regions[regions$region == "North", c("date", "cases")]

silva_options <- list(
  from = as.Date("2020-05-06"), population = 2e8, observe = "active", set = list(gamma = 1 / 14),
  windows = as.Date(c("2020-06-24", "2020-08-05", "2020-11-04", "2021-01-06"))
)

calmly <- function(code) suppressWarnings(code, classes = "epifit_warning")

silva <- function(data = epifit::brazil, ...) {
  calmly(do.call(epifit::fit, c(list(data), utils::modifyList(silva_options, list(...)))))
}

rt_of <- function(data, ...) calmly(epifit::rt(data, ...))$rt

error_of <- function(code) testthat::expect_error(calmly(code), class = "epifit_error")

warnings_of <- function(code) {
  found <- list()
  withCallingHandlers(code, warning = function(condition) {
    found[[length(found) + 1]] <<- condition
    invokeRestart("muffleWarning")
  })
  found
}

codes_of <- function(conditions) vapply(conditions, `[[`, "", "code")

csv_of <- function(frame) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(frame, path, row.names = FALSE, na = "")
  path
}

# Evaluates the code in a new folder.
in_new_folder <- function(code) {
  folder <- tempfile()
  dir.create(folder)
  before <- setwd(folder)
  on.exit(setwd(before))
  code
}

# What the code prints in a new R, which has the package attached.
output_of_r <- function(code, env = character()) {
  script <- tempfile(fileext = ".R")
  writeLines(c("library(epifit, warn.conflicts = FALSE)", deparse(substitute(code))), script)
  libraries <- paste0("R_LIBS=", shQuote(paste(.libPaths(), collapse = ":")))
  system2(
    file.path(R.home("bin"), "Rscript"), shQuote(script),
    stdout = TRUE, stderr = TRUE, env = c(libraries, "R_TESTS=", env), timeout = 60
  )
}
