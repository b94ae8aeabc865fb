// What the peers share. Each program takes the name of a model and its scale, and prints the model's `answer`.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

// Xoshiro256+, by Blackman and Vigna.
class Random {
 public:
  double unit() { return ((next() >> 11) + 0.5) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * unit(); }
  double exponential(double mean) { return -mean * std::log(unit()); }
  int below(int n) { return int((next() >> 32) * n >> 32); }

 private:
  uint64_t next() {
    const uint64_t result = a + d, shifted = b << 17;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
    d = d << 45 | d >> 19;
    return result;
  }
  uint64_t a = 0x243f6a8885a308d3, b = 0x13198a2e03707344, c = 0xa4093822299f31d0, d = 0x082efa98ec4e6c89;
};

// simpack's default tolerances.
constexpr double relative = 1e-8, absolute = 1e-10;

inline int answer(int argc, char** argv, const std::map<std::string, double (*)(double)>& models) {
  if (argc != 3 || !models.count(argv[1])) {
    std::fprintf(stderr, "usage: %s MODEL SCALE\n", argv[0]);
    return 2;
  }
  std::printf("%.17g\n", models.at(argv[1])(std::atof(argv[2])));
  return 0;
}
