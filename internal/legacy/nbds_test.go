package legacy

import (
	"fmt"
	"strings"
	"testing"
)

// rules makes a file of rules split by ";" or lines, in which a word stands for itself in quotes, _ for a blank, and · for a space.
func rules(format string, args ...any) string {
	var lines []string
	for line := range strings.SplitSeq(strings.ReplaceAll(fmt.Sprintf(format, args...), ";", "\n"), "\n") {
		words := strings.Fields(line)
		for i, word := range words {
			if word != "[" && word != "]" {
				words[i] = "'" + word + "'"
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return strings.NewReplacer("[", "(", "]", ")", "_", " ", "·", " ").Replace(strings.Join(lines, "\n"))
}

// logged is a rule that appends a digit to GVAR(9), so that one number shows the order of service.
const logged = "ASS9 _ GVAR(9):=GVAR(9)*10+ATRIB(1)"

func TestQueueOrders(t *testing.T) {
	// Token 1 is served at once; 2, 3 and 4 wait, with the second attribute 16, 1 and 36.
	const tokens = "GEN1 ASS1 1 0 4; ASS1 %s ATRIB(1):=CLOCK+1 ATRIB(2):=ATRIB(1)*5-14 ATRIB(2)=ATRIB(2)*ATRIB(2);" + logged
	for _, queue := range []string{
		fmt.Sprintf(tokens, "QUE1") + "; QUE1 %s 0 _ _ SRV1; SRV1 ASS9 10 1",
		fmt.Sprintf(tokens, "RQU1") + "; RQU1 %s 0 _ _ 1 1 ACT1; RSC1 1 1; ACT1 FRE1 10; FRE1 1 1 ACT2; ACT2 ASS9",
	} {
		for order, want := range (values{"_": 1234, "FIFO": 1234, "LIFO": 1432, "LVF2": 1324, "HVF2": 1423, "HVF3": 1234}) {
			expect(t, run(t, rules(queue, order), 1), values{"gvar9": want}, 0)
		}
		expect(t, run(t, rules(queue, "RAND"), 400), values{"gvar9": 1333}, 16) // the mean of the six orders
	}
}

func TestSelectForward(t *testing.T) {
	// Every server is busy. The queues start with 0, 1 and 0 waiting, and have room for 1, 5 and 3.
	const model = `GEN1 QSF1 1 1 %d; QSF1 [ 1 2 3 ] %s %s; TRM1; END 50
		QUE1 _ 1 1 _ SRV1 QSF1; QUE2 _ 2 5 _ SRV2 QSF1; QUE3 _ 1 3 _ SRV3 QSF1; SRV1 _ 99 1; SRV2 _ 99 1; SRV3 _ 99 1`
	waiting := func(a, b, c float64) values { return values{"que1.waiting": a, "que2.waiting": b, "que3.waiting": c} }
	for rule, want := range map[string]values{
		"PRI": waiting(1, 4, 0), "CYC": waiting(1, 3, 1), "SNQ": waiting(1, 2, 2),
		"LNQ": waiting(0, 5, 0), "SRC": waiting(1, 1, 3), "LRC": waiting(0, 4, 1),
	} {
		t.Run(rule, func(t *testing.T) { expect(t, run(t, rules(model, 4, rule, "_"), 1), want, 0) })
	}
	expect(t, run(t, rules(model, 1, "RAN", "_"), 600), waiting(1./3, 4./3, 1./3), 0.08)
	expect(t, run(t, rules(model, 10, "RAN", "TRM1"), 1), values{"trm1.count": 2, "que1.balked": 0, "que2.balked": 0, "que3.balked": 0}, 0)
	expect(t, run(t, rules(model, 10, "SNQ", "_"), 1), values{"network.lost": 2, "que3.balked": 0}, 0)
	expect(t, run(t, rules(model, 10, "PRI", "BLK"), 1), values{"network.lost": 0, "network.population": 14}, 0)
}

func TestSelectBehind(t *testing.T) {
	// While the server is busy, the queues get 1, 3 and 2 tokens, which leaves room for 4, 1 and 7.
	const model = logged + `; GEN4 QUE3 _ 0 1; GEN1 ASS1 _ 2 1; GEN2 ASS2 _ 1 3; GEN3 ASS3 _ 3 2; SRV1 ASS9 10 1
		ASS1 QUE1 ATRIB(1):=1; ASS2 QUE2 ATRIB(1):=2; ASS3 QUE3 ATRIB(1):=3
		QUE1 _ 0 5 _ SRV1; QUE2 _ 0 4 _ SRV1; QUE3 _ 0 9 _ SRV1; %s`
	for rule, want := range (values{"PRI": 122233, "CYC": 123232, "SNQ": 133222, "LNQ": 223123, "SRC": 222133, "LRC": 331222}) {
		t.Run(rule, func(t *testing.T) {
			got := run(t, rules(model, "QSB1 [ 1 2 3 ] "+rule+" SRV1"), 1)
			expect(t, got, values{"gvar9": want, "srv1_served": 7, "srv1_utilization": 1}, 1e-9)
		})
	}
	expect(t, run(t, rules(model, "QSB1 [ 3 1 2 ] PRI SRV1"), 1), values{"gvar9": 331222}, 0)
	// The first token, from QUE3, finds the server idle, and so leaves that queue its turn.
	expect(t, run(t, rules(model, "QSB1 [ 3 1 2 ] CYC SRV1"), 1), values{"gvar9": 312322}, 0)
	expect(t, run(t, rules(model, ""), 1), values{"gvar9": 222133}, 0) // in order of arrival
	expect(t, run(t, rules(model, "QSB1 [ 1 2 3 ] RAN SRV1; END 25"), 600), values{"gvar9": 2}, 0.14)
}

func TestSelectService(t *testing.T) {
	// Two tokens come at 0 and occupy both services; four more come one at a time.
	const model = `GEN1 QUE1 _ 0 2; GEN2 QUE1 10 10 4; QUE1 _ 0 _ _ SSL1; SSL1 [ 2 1 ] %s
		SRV1 ASS1 3 1 SSL1; SRV2 ASS2 1 1 SSL1; ASS1 _ GVAR(9):=GVAR(9)*10+1; ASS2 _ GVAR(9):=GVAR(9)*10+2`
	for rule, want := range (values{"PRI": 212222, "CYC": 212121, "SBT": 212221, "LBT": 211111}) {
		t.Run(rule, func(t *testing.T) { expect(t, run(t, rules(model, rule), 1), values{"gvar9": want}, 0) })
	}
	expect(t, run(t, rules(model, "RAN"), 400), values{"srv1_served": 3, "srv2_served": 3}, 0.2)
}

func TestRules(t *testing.T) {
	// Tokens leave SRV1 at 1, 6 and 11, though their service ends at 1, 2 and 7.
	const blocking = "GEN1 QUE1 .5 0 3; QUE1 _ 0 _ _ SRV1; SRV1 %s 1 1; QUE2 _ 0 0 %s SRV2; SRV2 _ 5 1;"
	blocked := values{
		"clock": 16, "srv1_utilization": 3. / 16, "srv1_blocked": 0.5, "srv1_served": 3, "srv1_time.mean": 8.5 / 3,
		"srv1_longest_idle": 9, "srv1_longest_busy": 2, "srv2_longest_busy": 15, "que2.wait.max": 0, "que2.balked": 0,
	}
	const crowd = "GEN1 QUE1 1 0 6; SRV1 _ 10 1; TRM2;"
	const closing = crowd + "QUE1 _ 0 _ TRM2 SRV1; GEN2 CLS1 _ 2.5 1; CLS1 QUE 1 %s ACT1; ACT1 OPN1 %s; OPN1 QUE 1 _"
	for name, c := range map[string]struct {
		text string
		want values
	}{
		"first, max and count":     {rules("GEN1 TRM1 2 5 3; GEN2 TRM2 4 1; TRM1 4; TRM2 5"), values{"clock": 17, "gen1.created": 3}},
		"blocking":                 {rules(blocking, "QUE2", "BLK"), blocked},
		"blocking a shared SRV":    {rules(blocking+"QUE3 _ 0 _ _ SRV1", "QUE2", "BLK"), blocked},
		"blocking through a QSF":   {rules(blocking+"QSF1 2 PRI BLK", "QSF1", "_"), blocked},
		"balking":                  {rules(crowd + "QUE1 _ 0 1 TRM2 SRV1"), values{"que1.balked": 4, "trm2.count": 4, "que1_between_balks.mean": 1, "que1_delay": 9}},
		"losing":                   {rules(crowd + "QUE1 _ 0 1 _ SRV1"), values{"que1.balked": 4, "network.lost": 4, "network.left": 2}},
		"initial tokens":           {rules("QUE1 _ 5 _ _ SRV1; SRV1 _ 10 2"), values{"clock": 30, "srv1_utilization": 5. / 6, "que1.wait.mean": 8, "srv1_most_idle": 2, "srv1_most_busy": 2}},
		"closed from 2.5 to 14.5":  {rules(closing, "_", "12"), values{"clock": 64.5, "que1.balked": 0}},
		"balking from 2.5 to 4.5":  {rules(closing, "BALK", "2"), values{"clock": 20, "que1.balked": 4, "trm2.count": 4, "srv1_served": 2}},
		"copies":                   {rules("GEN1 CON1 _ 1 1; CON1 ACT1; ACT1 MLT1 2 N/S; MLT1 3 MBR1; MBR1 [ TLY1 TRM2 TLY1 ]; TLY1 TRM1 age TSYS; TRM1; TRM2"), values{"trm1.count": 6, "trm2.count": 3, "tly1.min": 2}},
		"branches":                 {rules("GEN1 CBR1 1 0 9; CBR1 [ CLOCK<2 TRM1 ] [ CLOCK<5 TRM2 ] [ TGEN=5 TRM1 ] [ CLOCK=0 TRM3 ]; TRM1; TRM2; TRM3"), values{"trm1.count": 3, "trm2.count": 3, "trm3.count": 3}},
		"INITs in order":           {rules("TRM1; INIT GVAR(3):=GVAR(1)+1; INIT GVAR(1):=5; INIT GVAR(2):=GVAR(1)+1; INIT GVAR(1):=GVAR(1)*GVAR(2); END 1"), values{"gvar1": 30, "gvar2": 6, "gvar3": 1}},
		"a bank serves in order":   {rules("RSC1 0 [ 2 1 ]; RQU1 _ 1 _ _ 1 1; RQU2 _ 0 _ _ 1 1; GEN1 RQU2 _ 1 1; GEN2 ALT1 2 3 2; ALT1 1 1"), values{"rqu2.wait.max": 2, "rqu1.wait.max": 5, "rsc1.busy": 2}},
		"no count goes below zero": {rules("RSC1 2 1; RQU1 _ 0 _ _ 1 1.5; GEN1 RQU1 _ 1 2; GEN2 FRE1 _ 2 1; FRE1 1 9; GEN3 ALT1 _ 3 1; ALT1 1 ~9 ACT1; ACT1 ALT2 1; ALT2 1 4"), values{"rqu1.wait.max": 1, "rsc1.busy": 1.5, "rsc1.free": 2.5}},
		"an RQU balks":             {rules("RSC1 1 1; RQU1 _ 0 1 TRM1 1 1; GEN1 RQU1 1 0 5; TRM1"), values{"rqu1.balked": 3, "trm1.count": 3, "rqu1.waiting": 1}},
		"tallies of tokens at 1, 4 and 7": {
			rules(`GEN1 ASS1 3 1 3; ASS1 TLY1 ATRIB(1):=CLOCK/2 GVAR(1):=GVAR(1)+1; TLY1 TLY2 a BTWN; TLY2 TLY3 b INT(1)
				TLY3 TLY4 c ATRIB(1); TLY4 _ d GVAR(1) [ HIST ~1 14 ]; TIMD count 1; END 10`),
			values{"tly1.count": 2, "tly1.mean": 3, "tly2.mean": 2, "tly3.max": 3.5, "tly4.mean": 2, "gvar1.mean": 1.8, "gvar1.max": 3},
		},
	} {
		t.Run(name, func(t *testing.T) { expect(t, run(t, c.text, 1), c.want, 1e-9) })
	}
}

func TestPreempt(t *testing.T) {
	// Two tokens of rank 1 hold one each of three units, until 10 and 20. The taker comes at 5, for 4.
	// A token that wants two units comes at 6.
	const model = `RSC1 3 1; RQU1 _ 0 _ _ 1 ATRIB(2) ACT1; ACT1 FRE1 ATRIB(3); FRE1 1 ATRIB(2) ACT3; ACT3 ASS9; TRM1
		GEN1 ASS1 _ 0 2; ASS1 RQU1 GVAR(1):=GVAR(1)+10 ATRIB(1):=1 ATRIB(2):=1 ATRIB(3):=GVAR(1)
		GEN2 ASS2 _ 5 1; ASS2 PMT1 ATRIB(1):=%d ATRIB(2):=%d; PMT1 1 ATRIB(2) %s 1 TRM1 ACT2; ACT2 FRE1 4
		GEN3 ASS3 _ 6 1; ASS3 RQU1 ATRIB(2):=2 ATRIB(3):=1
		ASS9 _ GVAR(9):=GVAR(9)*100+CLOCK`
	for name, c := range map[string]struct {
		rank, amount int
		by           string
		ends, balks  float64
	}{
		"a free unit will do":            {0, 1, "HV1", 9_10_11_20, 0},
		"the latest end is put off":      {2, 2, "HV1", 9_10_11_24, 0},
		"a low value wins":               {0, 2, "LV1", 9_10_11_24, 0},
		"both are put off, and go first": {2, 3, "HV1", 9_14_15_24, 0},
		"an equal is safe":               {1, 2, "HV1", 10_11_20, 1},
		"too few, so none is taken":      {2, 4, "HV1", 10_11_20, 1},
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, run(t, rules(model, c.rank, c.amount, c.by), 1), values{"gvar9": c.ends, "trm1.count": c.balks}, 0)
		})
	}
	const inService = `RSC1 1 1; GEN1 RQU1 _ 0 1; RQU1 _ 0 _ _ 1 1 ACT1; ACT1 QUE1; QUE1 _ 0 _ _ SRV1; QUE2 _ 0 _ _ SRV1; SRV1 _ 9 1
		GEN2 ASS1 _ 5 1; ASS1 PMT1 ATRIB(1):=1; PMT1 1 1 HV1 1 TRM1; TRM1`
	expect(t, run(t, rules(inService), 1), values{"trm1.count": 1, "clock": 9}, 0)
}

func TestDraws(t *testing.T) {
	for draw, want := range map[string][2]float64{
		"UNFRM·1·4": {2.5, 0.866}, "EXPON·2": {2, 2}, "NORML·0·2": {1.596, 1.206}, "ERLNG·1·4": {4, 2}, "RANNUM-RANNUM": {0, 0.408},
	} {
		got := run(t, rules("GEN1 ASS1 1 0 20000; ASS1 TLY1 ATRIB(1):=%s; TLY1 _ x ATRIB(1)", draw), 1)
		expect(t, got, values{"tly1.mean": want[0], "tly1.sd": want[1]}, 0.07)
	}
	seeded := func(seed int) float64 {
		return run(t, rules("SEED %d; INIT GVAR(1):=RANNUM; TRM1; END 1", seed), 1)["gvar1"]
	}
	if seeded(1) == seeded(2) {
		t.Error("SEED changes nothing")
	}
}
