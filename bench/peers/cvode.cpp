// The stiff and the switching model, with CVODE from SUNDIALS 6 or later.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>

#include <vector>

#include "peer.h"

namespace {

// A Solver lasts as long as the process, so it frees nothing.
struct Solver {
  Solver(int method, CVRhsFn rates, std::vector<double>& state, void* model) {
    SUNContext_Create(0, &context);
    y = N_VMake_Serial(state.size(), state.data(), context);
    memory = CVodeCreate(method, context);
    CVodeInit(memory, rates, 0, y);
    CVodeSetUserData(memory, model);
    CVodeSStolerances(memory, relative, absolute);
    CVodeSetMaxNumSteps(memory, -1);
  }

  // advance says whether it stopped at a root.
  bool advance(double until) {
    const int status = CVode(memory, until, y, &now, CV_NORMAL);
    if (status < 0) std::exit(1);  // CVODE has said why
    return status == CV_ROOT_RETURN;
  }

  SUNContext context;
  N_Vector y;
  void* memory;
  double now = 0;
};

struct Cell {
  double a, b;
};

int brusselator(double, N_Vector y, N_Vector dy, void* model) {
  const long cells = *static_cast<long*>(model);
  const double spread = 0.02 * (cells + 1) * (cells + 1);
  const Cell *at = reinterpret_cast<Cell*>(N_VGetArrayPointer(y)), wall{1, 3};
  Cell* rate = reinterpret_cast<Cell*>(N_VGetArrayPointer(dy));
  for (long i = 0; i < cells; i++) {
    const Cell before = i ? at[i - 1] : wall, after = i + 1 < cells ? at[i + 1] : wall;
    const auto [a, b] = at[i];
    rate[i].a = spread * (before.a + after.a - 2 * a) + a * a * b - 4 * a + 1;
    rate[i].b = spread * (before.b + after.b - 2 * b) - a * a * b + 3 * a;
  }
  return 0;
}

double stiff(double scale) {
  long cells = std::lround(2000 * scale);
  std::vector<double> state;
  for (long i = 1; i <= cells; i++) state.insert(state.end(), {1 + std::sin(2 * M_PI * i / (cells + 1)), 3});
  Solver solver(CV_BDF, brusselator, state, &cells);
  SUNMatrix matrix = SUNBandMatrix(state.size(), 2, 2, solver.context);
  CVodeSetLinearSolver(solver.memory, SUNLinSol_Band(solver.y, matrix, solver.context), matrix);
  solver.advance(20);
  return state[2 * (cells / 2 - 1)];
}

struct Phase {
  double inflow, mark;
};

int tank(double, N_Vector level, N_Vector rate, void* phase) {
  NV_DATA_S(rate)[0] = static_cast<Phase*>(phase)->inflow - 0.2 * NV_DATA_S(level)[0];
  return 0;
}

int pastMark(double, N_Vector level, double* distance, void* phase) {
  *distance = NV_DATA_S(level)[0] - static_cast<Phase*>(phase)->mark;
  return 0;
}

double hybrid(double scale) {
  Phase phase{2, 5}, other{0, 4};
  std::vector<double> level{4};
  Solver solver(CV_ADAMS, tank, level, &phase);
  SUNMatrix matrix = SUNDenseMatrix(1, 1, solver.context);
  CVodeSetLinearSolver(solver.memory, SUNLinSol_Dense(solver.y, matrix, solver.context), matrix);
  CVodeRootInit(solver.memory, 1, pastMark);
  long switches = 0;
  for (; solver.advance(121640 * scale); switches++) {
    std::swap(phase, other);
    CVodeReInit(solver.memory, solver.now, solver.y);
  }
  return switches;
}

}  // namespace

int main(int argc, char** argv) { return answer(argc, argv, {{"stiff", stiff}, {"hybrid", hybrid}}); }
