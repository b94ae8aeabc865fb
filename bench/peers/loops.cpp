// Models as bare loops, each of which knows its one model and keeps its one statistic.
#include <array>
#include <queue>
#include <vector>

#include "peer.h"

namespace {

template <class What>
class Calendar {
 public:
  struct Event {
    double time;
    What what;
    bool operator<(const Event& other) const { return time > other.time; }
  };
  void add(double time, What what) { heap.push({time, what}); }
  bool due(double until) const { return heap.top().time <= until; }
  Event take() {
    const Event first = heap.top();
    heap.pop();
    return first;
  }

 private:
  std::priority_queue<Event> heap;
};

double queue(double scale) {
  enum Kind { arrival, departure };
  Random random;
  Calendar<Kind> calendar;
  std::queue<double> line;
  double stays = 0;
  long customers = 0;
  for (calendar.add(random.exponential(1.25), arrival); calendar.due(2e7 * scale);) {
    const auto [now, kind] = calendar.take();
    if (kind == arrival) {
      calendar.add(now + random.exponential(1.25), arrival);
      if (line.empty()) calendar.add(now + random.exponential(1), departure);
      line.push(now);
    } else {
      stays += now - line.front(), customers++;
      line.pop();
      if (!line.empty()) calendar.add(now + random.exponential(1), departure);
    }
  }
  return stays / customers;
}

class Shop {
 public:
  double meanStay(double until) {
    for (expectOrder(); calendar.due(until);) {
      const auto [time, job] = calendar.take();
      now = time;
      if (job.station == outside) {
        expectOrder();
        arrive({now, random.below(3), random.below(size)});
      } else {
        finish(job);
      }
    }
    return stays / finished;
  }

 private:
  static constexpr int size = 50, outside = -1;
  struct Job {
    double born;
    int priority, station;
  };
  struct Station {
    int idle = 2;
    std::array<std::queue<Job>, 3> lines;
  };

  void expectOrder() { calendar.add(now + random.exponential(1.0 / 8), {0, 0, outside}); }

  void start(Job job) {
    stations[job.station].idle--;
    calendar.add(now + random.uniform(0.5, 1.5), job);
  }

  void arrive(Job job) {
    Station& station = stations[job.station];
    station.idle ? start(job) : station.lines[job.priority].push(job);
  }

  void finish(Job job) {
    Station& station = stations[job.station];
    station.idle++;
    for (int priority = 2; priority >= 0; priority--) {
      if (auto& line = station.lines[priority]; !line.empty()) {
        start(line.front());
        line.pop();
        break;
      }
    }
    if (const double u = random.unit(); u < 0.9) {
      arrive({job.born, job.priority, (job.station + (u < 0.6 ? 1 : 7)) % size});
    } else {
      stays += now - job.born, finished++;
    }
  }

  Random random;
  Calendar<Job> calendar;
  std::array<Station, size> stations;
  double now = 0, stays = 0;
  long finished = 0;
};

double network(double scale) { return Shop().meanStay(62500 * scale); }

double crowd(double scale) {
  Random random;
  Calendar<long> calendar;
  for (long token = std::lround(1e6 * scale); token > 0; token--) calendar.add(random.exponential(2), token);
  long rests = 0;
  while (calendar.due(8)) {
    const auto [now, token] = calendar.take();
    calendar.add(now + random.exponential(2), token);
    rests++;
  }
  return rests;
}

// Gillespie's direct method.
double reactions(double scale) {
  Random random;
  double message = 0, protein = 0, exposure = 0, now = 0;
  while (now < 3e5 * scale) {
    const double read = 4, fade = 0.5 * message, build = 4 * message, decay = 0.2 * protein;
    const double all = read + fade + build + decay, wait = random.exponential(1 / all), u = random.uniform(0, all);
    now += wait;
    exposure += wait * protein;
    if (u < read + fade) {
      message += u < read ? 1 : -1;
    } else {
      protein += u < read + fade + build ? 1 : -1;
    }
  }
  return exposure / now;
}

// RK4 with a step that divides the lag, so that the past is needed only at the ends and the middle of an old step.
// The middle comes from the cubic through the ends.
double delay(double scale) {
  constexpr double h = 0.1, initial = 1.2;
  struct Step {
    double start, middle, end;
  };
  std::vector<Step> ring(std::lround(17 / h), {initial, initial, initial});
  const auto supply = [](double past) {
    const double square = past * past, fourth = square * square;
    return 0.2 * past / (1 + fourth * fourth * square);
  };
  const long steps = std::lround(1e6 * scale / h);
  double x = initial, total = 0;
  size_t oldest = 0;
  for (long i = 0; i < steps; i++) {
    Step& past = ring[oldest];
    const double early = supply(past.start), midway = supply(past.middle), late = supply(past.end);
    const double k1 = early - 0.1 * x, x2 = x + h / 2 * k1;
    const double k2 = midway - 0.1 * x2, x3 = x + h / 2 * k2;
    const double k3 = midway - 0.1 * x3, x4 = x + h * k3;
    const double k4 = late - 0.1 * x4, next = x + h / 6 * (k1 + 2 * (k2 + k3) + k4);
    total += h / 6 * (x + 2 * (x2 + x3) + x4);
    past = {x, (x + next) / 2 + h / 8 * (k1 - k4), next};
    x = next;
    if (++oldest == ring.size()) oldest = 0;
  }
  return total / (steps * h);
}

}  // namespace

int main(int argc, char** argv) {
  return answer(argc, argv,
                {{"queue", queue}, {"network", network}, {"crowd", crowd}, {"reactions", reactions}, {"delay", delay}});
}
