// Package random provides streams of random numbers and the variates that
// simulations draw from them. A stream gives the same bits on every machine.
//
// Give each source of chance in a model its own stream, with [New]. Changing
// one part of the model then leaves the draws of the others alone, and two
// designs can be compared under common random numbers.
//
// [SMPL] and [LCGrand] are the generators of two textbooks, with their methods
// for the variates, for reproducing published runs. Only their values are
// promised to stay the same in later releases.
//
// The variates do not check their parameters. Outside the stated range the
// result is meaningless, but no draw hangs or panics.
package random
