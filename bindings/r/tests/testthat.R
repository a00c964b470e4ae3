results <- as.data.frame(testthat::test_check("epifit"))
# scripts/test-r provides all that the tests need.
if (nzchar(Sys.getenv("EPIFIT_TEST_ALL")) && any(results$skipped)) {
  stop("skipped: ", toString(results$test[results$skipped]))
}
