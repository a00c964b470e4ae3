test_that("an error has its code, place and remedy", {
  frame <- transform(north, cases = as.character(cases))
  frame$cases[7] <- "many"
  path <- csv_of(frame)
  error <- error_of(rt(path))
  expect_s3_class(error, paste0("epifit_", error$code))
  expect_identical(error[c("file", "line", "column")], list(file = path, line = 8, column = 2))
  expect_match(conditionMessage(error), paste0(path, ":8:2: .*many.*\nhint: "))
  expect_match(conditionMessage(error_of(rt(frame))), "row 7.*many")
})

test_that("errors name R's arguments", {
  message <- conditionMessage(error_of(rt(north, generation_tim = 5)))
  expect_match(message, "generation_time")
  expect_no_match(message, "--", fixed = TRUE)
})

test_that("there is one warning for each code, with its regions", {
  raised <- warnings_of(result <- fit(regions, by = "region", windows = 1))
  notes <- result$notes[result$notes$kind == "warning", ]
  expect_identical(codes_of(raised), unique(notes$code))
  one <- raised[[match("residual_structure", codes_of(raised))]]
  expect_s3_class(one, "epifit_residual_structure")
  expect_gt(length(one$region), 1)
  expect_identical(one$region, notes$region[notes$code == one$code])
  for (region in one$region) expect_match(conditionMessage(one), region)
})

test_that("a region that has no result is named in a warning", {
  raised <- warnings_of(result <- rt(regions, by = "region"))
  left <- result$rt_regions$region[result$rt_regions$status != "ok"]
  expect_length(left, 1)
  expect_true(left %in% unlist(lapply(raised, `[[`, "region")))
})

test_that("read tells its guesses, and gives a plain data frame", {
  told <- capture_messages(series <- calmly(read(brazil)))
  expect_match(told, "cumulative_cases", all = FALSE)
  expect_setequal(names(attributes(series)), c("names", "row.names", "class"))
  expect_identical(class(series), "data.frame")
  expect_length(capture_messages(calmly(read(brazil, quiet = TRUE))), 0)
})
