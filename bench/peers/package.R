# Times Silva's fit from a data frame with the installed R package, and prints JSON: the least CPU
# seconds of a fit over several rounds, and the growth of resident memory over 1,000 fits.
#
# Usage: Rscript package.R
data <- epifit::brazil
windows <- as.Date(c("2020-06-24", "2020-08-05", "2020-11-04", "2021-01-06"))

fit_many <- function(count) {
  for (i in seq_len(count)) {
    parameters <- suppressWarnings(epifit::fit(
      data,
      from = "2020-05-06", population = 2e8, observe = "active", set = list(gamma = 1 / 14),
      windows = windows
    ))$parameters
  }
  r0 <- parameters$estimate[parameters$parameter == "R0"]
  stopifnot(all.equal(round(r0, 3), c(1.444, 1.069, 0.953, 1.173, 1.159)))
}

seconds_per_fit <- function(count) {
  spent <- system.time(fit_many(count))
  (spent[["user.self"]] + spent[["sys.self"]]) / count
}

resident_bytes <- function() {
  gc()
  line <- grep("^VmRSS:", readLines("/proc/self/status"), value = TRUE)
  1024 * as.double(gsub("[^0-9]", "", line))
}

# Rounds are as long as those in C.
seconds <- min(replicate(30, seconds_per_fit(40)))
fit_many(1000) # for R's heap to reach its working size
before <- resident_bytes()
fit_many(1000)
cat(sprintf("{\"seconds\": %.6g, \"growth_bytes\": %.0f}\n", seconds, resident_bytes() - before))
