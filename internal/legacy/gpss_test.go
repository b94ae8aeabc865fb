package legacy

import (
	"math"
	"strings"
	"testing"
)

// gpss makes a program of lines split by "/", with a timer that stops it if a time is given.
func gpss(lines, stop string) string {
	if stop != "" {
		lines += " / GENERATE " + stop + " / TERMINATE 1 / START 1"
	}
	return strings.ReplaceAll(lines, "/", "\n")
}

func TestGPSSBlocks(t *testing.T) {
	use := func(queue string) string {
		return "QUEUE " + queue + " / SEIZE f / DEPART " + queue + " / ADVANCE 10 / RELEASE f / TERMINATE / "
	}
	for name, c := range map[string]struct {
		text string
		want values
	}{
		"arrivals at 4, 8, 12, 16 and 20 start at 4, 10 and 16": {
			gpss("GENERATE 4 / QUEUE q / SEIZE f / DEPART q / ADVANCE 6 / RELEASE f / TERMINATE", "21"),
			values{"clock": 21, "q_wait.count": 3, "q_wait.mean": 2, "q_queue": 2, "q_queue.mean": 12. / 21, "q_queue.max": 2, "f.utilization": 17. / 21},
		},
		"one line by priority, which starts at 1": {
			gpss("GENERATE 100 / "+use("z")+"GENERATE 101 / "+use("a")+"GENERATE 102 / PRIORITY 2 / "+use("b")+
				"GENERATE 103 / PRIORITY 0 / "+use("c")+"GENERATE 104 / "+use("d"), "190"),
			values{"b_wait.max": 8, "a_wait.max": 19, "d_wait.max": 26, "c_wait.max": 37},
		},
		"units outlive a token, and another frees them": {
			gpss("s STORAGE 2 / GENERATE 3 / ENTER s / TERMINATE / GENERATE 10 / LEAVE s / TERMINATE", "11"),
			values{"s.busy": 2, "s.busy.mean": 13. / 11, "network.left": 5},
		},
		"a token passes through GENERATE, and STARTs add up": {
			gpss("GENERATE 4 / ADVANCE 1 / ADVANCE / GENERATE 100 / TERMINATE 2 / START 3 / START 2 / END / nonsense", ""),
			values{"clock": 13},
		},
		"TRANSFER that never and always goes": {
			gpss("GENERATE 10 / TRANSFER 0,,a / ADVANCE 1 / TRANSFER 1,,a / ADVANCE 2 / a TRANSFER ,b / ADVANCE 4 / b TERMINATE 1 / START 1", ""),
			values{"clock": 11},
		},
		"BOTH waits for the first to come free: x at 2 and 9, y at 4 and 12": {
			gpss("GENERATE 2 / QUEUE q / TRANSFER BOTH,,b / SEIZE x / DEPART q / ADVANCE 7 / RELEASE x / TERMINATE /"+
				"b QUEUE r / SEIZE y / DEPART r / DEPART q / ADVANCE 8 / RELEASE y / TERMINATE", "13"),
			values{"q_wait.mean": 7. / 4, "q_queue": 2, "r_wait.count": 2, "r_wait.max": 0, "x.utilization": 11. / 13, "y.utilization": 9. / 13},
		},
		"BOTH turns away those at 4, 6 and 10": {
			gpss("GENERATE 2 / TRANSFER BOTH,,away / SEIZE x / ADVANCE 5 / RELEASE x / TERMINATE / away TERMINATE 1 / START 3", ""),
			values{"clock": 10, "x.utilization": 0.7},
		},
		"BOTH goes on if nothing is in the way": {
			gpss("GENERATE 2 / TRANSFER BOTH,,b / TERMINATE / b SEIZE x / TERMINATE", "9"),
			values{"x.busy": 0},
		},
		"BOTH does not keep a unit through an ADVANCE": {
			gpss("GENERATE 2 / QUEUE q / TRANSFER BOTH,,b / SEIZE x / DEPART q / ADVANCE 9 / RELEASE x / TERMINATE /"+
				"b DEPART q / ADVANCE 1 / SEIZE y / ADVANCE 20 / TERMINATE", "11.5"),
			values{"q_queue": 2, "q_wait.max": 5, "y.busy.mean": 6.5 / 11.5},
		},
		"those at BOTH stand in the same line": {
			gpss("GENERATE 99 / SEIZE g / TERMINATE / GENERATE 100 / "+use("z")+"GENERATE 102 / "+use("a")+
				"GENERATE 101 / QUEUE b / TRANSFER BOTH,,x / SEIZE g / TERMINATE / x SEIZE f / DEPART b / ADVANCE 10 / RELEASE f / TERMINATE", "190"),
			values{"b_wait.max": 9, "a_wait.max": 18},
		},
		"BOTH with a unit of the first in hand": {
			gpss("s STORAGE 1 / GENERATE 5 / ENTER s / TRANSFER BOTH,,b / ENTER s / TERMINATE / b SEIZE f / TERMINATE 1 / START 1", ""),
			values{"clock": 5, "f.busy": 1},
		},
		"names that the model language keeps": {
			gpss("STORAGE S$1,1 / GENERATE 1 / clock SEIZE Clock / t SEIZE T / SEIZE 1 / ENTER 1 / QUEUE 2 / QUEUE if / TERMINATE", "1.5"),
			values{"clock": 1.5, "clock_.busy": 1, "t_.busy": 1, "facility1.busy": 1, "storage1.busy": 1, "queue2_queue": 1, "if_queue": 1},
		},
	} {
		t.Run(name, func(t *testing.T) { expect(t, run(t, c.text, 1), c.want, 1e-9) })
	}
}

func TestGPSSTimes(t *testing.T) {
	for time, want := range map[string]values{
		"2.5":          {"mean": 2.5, "sd": 0},
		"5 , 2":        {"mean": 5, "sd": math.Sqrt(2), "min": 3, "max": 7},
		"2.5,0.5":      {"mean": 2.5, "min": 2, "max": 3},
		"RVUNI(1, 4)":  {"mean": 2.5, "sd": math.Sqrt(0.75), "min": 1, "max": 4},
		"RVEXPO(2,99)": {"mean": 2, "sd": 2},
		"RVNORM(0,2)":  {"mean": 2 * math.Sqrt(2/math.Pi), "min": 0},
		"RVERL(3,1.8)": {"mean": 3, "sd": 3 / math.Sqrt(2)},
	} {
		got := run(t, gpss("GENERATE 10 / QUEUE q / ADVANCE "+time+" / DEPART q / TERMINATE 1 / START 20000", ""), 1)
		for statistic, value := range want {
			expect(t, got, values{"q_wait." + statistic: value}, 0.07)
		}
	}
	got := run(t, gpss("GENERATE 1 / TRANSFER .3,,a / TERMINATE / a TERMINATE 1 / START 3000", ""), 1)
	expect(t, got, values{"clock": 10000}, 600)
}
