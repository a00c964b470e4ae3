# R prefers this file to brazil.csv, which it would read with semicolons and without dates.
brazil <- utils::read.csv("brazil.csv", colClasses = c(date = "Date"))
