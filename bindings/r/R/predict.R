# predict(): the forecast from a result's own data and options.

# The result keeps its request, with whole paths, and the checksums of the files that it read.
run_and_remember <- function(request) {
  kept <- request
  options <- options_of(request$command)
  takes_file <- c("", options$name[grepl("FILE", options$value, fixed = TRUE)])
  for (index in which(canonical(entry_options(kept$settings)) %in% takes_file)) {
    setting <- kept$settings[[index]]
    if (is.character(setting$values)) kept$settings[[index]] <- with_files(setting)
  }
  result <- run(request)
  attr(result, "request") <- kept
  result
}

with_files <- function(setting) {
  values <- setting$values
  paths <- values
  paths[!file.exists(values)] <- sub("@[^@/]*$", "", values[!file.exists(values)]) # FILE@DATE
  is_file <- file.exists(paths) | setting$option == ""
  # A built-in model comes before a file of the same name.
  if (any(is_file) && setting$option == "model") {
    is_file <- is_file & !tolower(values) %in% models()$model
  }
  folder <- ifelse(is_file & !startsWith(values, "/"), paste0(getwd(), "/"), "")
  setting$values <- paste0(folder, values)
  setting$checksums <- checksums(paste0(folder, paths)[is_file])
  setting
}

# NA for a file that is gone, and for a pipe, which has no size and can be read only once.
checksums <- function(paths) {
  sums <- stats::setNames(rep(NA_character_, length(paths)), paths)
  stored <- which(file.size(paths) > 0 & !dir.exists(paths))
  sums[stored] <- tools::md5sum(paths[stored])
  sums
}

check_unchanged <- function(settings) {
  before <- unlist(lapply(settings, `[[`, "checksums"))
  same <- before == checksums(as.character(names(before)))
  changed <- names(before)[is.na(same) | !same]
  if (length(changed) > 0) {
    stop(new_error(
      "data", "file_changed", "the file has changed or gone since this result was made",
      "call forecast() for the data as it is now, or make the result again",
      file = changed[1]
    ))
  }
}

predict.epifit_result <- function(object, ...) {
  earlier <- attr(object, "request")
  if (is.null(earlier)) {
    refuse("cannot_predict", "predict() needs the result of fit() or rt()", "call forecast()")
  }
  options <- list(...)
  request <- new_request("forecast", NULL, options)
  # Files are written only when this call asks for them.
  dropped <- c(canonical(names_of(options)), "out", "shard")
  carried <- c("", setdiff(options_of("forecast")$name, dropped))
  for (field in c("settings", "columns")) {
    entries <- earlier[[field]]
    request[[field]] <- c(entries[canonical(entry_options(entries)) %in% carried], request[[field]])
  }
  check_unchanged(request$settings)
  run(request)
}
