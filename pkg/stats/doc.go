// Package stats summarizes what a simulation observes, in memory that does not
// grow with the length of the run.
//
// A [Level] is a quantity that holds its value between changes, such as the
// length of a queue, and is averaged over time. A [Tally] is a collection of
// observations, such as waiting times, and is averaged over their number. The
// zero value of either is ready to use. Reading a statistic never changes a
// later one, and what is undefined is NaN.
//
// Percentiles, histograms and batch means are kept only on request. The values
// within one run are correlated, so the interval for a mean of one run comes
// from [Tally.Interval] or [Level.Interval]; [Halfwidth] is for independent
// values, such as the means of replications.
package stats
