// The models of small systems of equations, with Boost.odeint.
#include <array>
#include <boost/numeric/odeint.hpp>

#include "peer.h"

using namespace boost::numeric::odeint;
using Three = std::array<double, 3>;
using Four = std::array<double, 4>;

namespace {

// A fourth state, if there is one, integrates z.
struct Lorenz {
  template <size_t n>
  void operator()(const std::array<double, n>& s, std::array<double, n>& rate, double) const {
    const double x = s[0], y = s[1], z = s[2];
    rate[0] = 10 * (y - x);
    rate[1] = x * (28 - z) - y;
    rate[2] = x * y - 8.0 / 3 * z;
    if constexpr (n == 4) rate[3] = z;
  }
};

double meanHeight(double x, double until, double step) {
  Four state{x, 0, 20, 0};
  runge_kutta4<Four> method;
  for (long i = 0, steps = std::lround(until / step); i < steps; i++) method.do_step(Lorenz(), state, i * step, step);
  return state[3] / until;
}

// meanRate integrates by Dormand-Prince, and gives the last state over the time.
template <class State, class System>
double meanRate(System system, State state, double until) {
  integrate_adaptive(make_controlled(absolute, relative, runge_kutta_dopri5<State>()), system, state, 0.0, until, 1e-3);
  return state.back() / until;
}

double fixed(double scale) { return meanHeight(1, 6e4 * scale, 0.002); }

double adaptive(double scale) { return meanRate(Lorenz(), Four{1, 0, 20, 0}, 8e4 * scale); }

double ensemble(double scale) {
  Random random;
  const long runs = std::lround(10000 * scale);
  double total = 0;
  for (long i = 0; i < runs; i++) total += meanHeight(random.uniform(1, 3), 40, 0.01);
  return total / runs;
}

double functions(double scale) {
  const auto pendulum = [](const Three& s, Three& rate, double t) {
    const double angle = s[0], speed = s[1];
    rate[0] = speed;
    rate[1] = 0.4 * std::cos(0.7 * t) - std::sin(angle) - 0.3 * (1 + std::exp(-speed * speed)) * speed;
    rate[2] = speed * speed;
  };
  return meanRate(pendulum, Three{0.5, 0, 0}, 2e5 * scale);
}

// Odeint has no events. This looks at the ends of each step, and bisects the dense output to rounding error.
double guards(double scale) {
  const double until = 6e4 * scale;
  auto method = make_dense_output(absolute, relative, runge_kutta_dopri5<Three>());
  method.initialize(Three{1, 0, 20}, 0.0, 1e-3);
  long turns = 0;
  while (method.current_time() < until) {
    auto [before, after] = method.do_step(Lorenz());
    if (method.previous_state()[0] > 0 || method.current_state()[0] <= 0) continue;
    for (double middle; middle = (before + after) / 2, before < middle && middle < after;) {
      Three state;
      method.calc_state(middle, state);
      (state[0] > 0 ? after : before) = middle;
    }
    turns += after <= until;
  }
  return turns / until;
}

}  // namespace

int main(int argc, char** argv) {
  return answer(argc, argv,
                {{"fixed", fixed}, {"adaptive", adaptive}, {"ensemble", ensemble}, {"functions", functions}, {"guards", guards}});
}
