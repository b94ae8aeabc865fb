package legacy

import (
	"strings"
	"testing"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// around puts GPSS blocks into a program that is otherwise sound.
func around(blocks string) string { return "GENERATE 5\n" + blocks + "\nTERMINATE 1\nSTART 1" }

const desk = "'QUE1' ' ' 0 ' ' ' ' 'SRV1'\n'SRV1' ' ' 1 1\n"

// In each, § stands where the one error must point.
var faults = map[Format]map[string]string{
	SimDat: {
		"t §0 e 1 e 1 1 0":                 "at least 1",
		"t 9 §n 1 e 1 1 0":                 "expected u or e",
		"t 9 u §0 4 e 1 1 0":               "at least 1",
		"t 9 e §1.5 e 1 1 0":               "a whole number",
		"t 9 e 1\ne 1 §0 0":                "the capacity of server 1",
		"t 9 e 1\ne 5 §10":                 "the file ends here",
		"t 9 e 1\ne 1 1 2 0 60 1 §41":      "add up to 101",
		"t 9 e 1\ne 1 1 1 1 §-5":           "at least 0",
		"t 9 e 1\ne 1 1 1 §3 50\ne 1 1 0":  "describes only 2",
		"t 9 e 1\ne 1 1 1 §99999999999 50": "past the limit",
		"t 9 e 1\ne 1 1 0 §2 100":          "the end of the file",
		"t 9 e 1\ne 1 1 0\ne 1 1 0 §bye":   "the end of the file",
		"§s 9 e 1\ne 1 1 1 1 100":          "never end",
	},
	GPSS: {
		around("§ASSIGN 1,5"):                           "ASSIGN is a statement of full GPSS",
		around("Here §TEST G Q1,5"):                     "TEST is a statement of full GPSS",
		around("§SEIZ f"):                               `did you mean "SEIZE"`,
		around("§FROB f"):                               "unknown statement",
		around("§# queue here"):                         "cannot be a label",
		around("ADVANCE §FN$EXPO"):                      "expected a time",
		around("ADVANCE §P1"):                           "expected a time",
		around("ADVANCE §RVTRI(1,2,3)"):                 "expected a time",
		around("ADVANCE §-5"):                           "expected a time",
		around("ADVANCE 10,§FN1"):                       "the spread",
		around("ADVANCE 10§*2"):                         "unexpected",
		around("ADVANCE §3,4"):                          "could be negative",
		around("ADVANCE §2.5,1"):                        "RVUNI(1.5,3.5)",
		around("ADVANCE §RVUNI(4,1)"):                   "low and high",
		around("ADVANCE RVNORM(4§)"):                    "second argument",
		around("ADVANCE §RVERL(4,5)"):                   "above its mean",
		around("GENERATE 10,5§,,100"):                   "no further operand",
		around("GENERATE 10,§,,1"):                      "no further operand",
		around("GENERATE §0"):                           "for ever",
		around("s STORAGE 2\nENTER s§,2"):               "no further operand",
		around("ENTER §s"):                              "no STORAGE declares",
		around("STORAGE S$s,§0"):                        "at least 1",
		around("s STORAGE 1\nSTORAGE S$§s,1"):           "already declared",
		around("s STORAGE 1\nSEIZE §s"):                 "would both be called s",
		around("SEIZE chair\nRELEASE §chiar"):           `did you mean "chair"`,
		around("SEIZE§"):                                "expected a name",
		around("DEPART §q"):                             "no QUEUE names",
		around("TRANSFER .5,,x\nQUEUE q\nx §DEPART q"):  "from line 1 without passing QUEUE",
		around("QUEUE q\nDEPART q\n§DEPART q"):          "from line 3 without passing QUEUE",
		around("TRANSFER ,§away"):                       "no line has the label",
		around("x TRANSFER §30,,x"):                     "at most 1",
		around("x TRANSFER .3,§x,x"):                    "expected a comma",
		around("x TRANSFER §ALL,x,x"):                   "BOTH",
		around("x ADVANCE 1\n§X ADVANCE 1"):             "already on line 2",
		"GENERATE 5\n§ADVANCE 1\nSTART 1":               "past the last block",
		"GENERATE 5\nTERMINATE\n§START 1":               "never stop",
		"GENERATE 5\nTERMINATE 1\n§END\nSTART 1":        "no START",
		"GENERATE 5\nTERMINATE §P1\nSTART 1":            "count of TERMINATE",
		"§* nothing but talk":                           "no GENERATE",
		"GENERATE 5\nTERMINATE 1\nSTART 1\n§RESET\nEND": "RESET is a statement of full GPSS",
	},
	NBDS: {
		"'TRM1'\n'§OFN1' 'RQU' 1":                              `did you mean "OPN"`,
		"'§TRM' 1":                                             "needs a number",
		"'TRM1'\n'§TRM1' 5":                                    "already on line 1",
		"'TRM1' 1 §2":                                          "a field too many",
		"'TRM1' §0":                                            "at least 1",
		"'TRM1' §'":                                            "never closed",
		"'MBR1' §('TRM1'":                                      "never closed",
		"'TRM1'§, 5":                                           "with spaces between them",
		"§'me' 'now' 'nothing'":                                "no rule that tokens pass",
		"'TRM1'\n'END' 5\n'§END' 6":                            "a second 'END'",
		"'GEN1' '§QUE9' 1":                                     "no rule 'QUE9'",
		"'GEN1' '§GEN1' 1":                                     "expected the label",
		"'GEN1' ' ' §' ' 0":                                    "for ever",
		"'GEN1' ' ' '§ATRIB 1'":                                "belongs to a token",
		"'TRM1'\n'CON1' '§TRM1'":                               "of kind ACT",
		"'ACT1' ' ' '§EXFON 5'":                                `did you mean "EXPON"`,
		"'ACT1' ' ' 'UNFRM 5§'":                                "expected a value",
		"'ACT1' ' ' '1 + §-5'":                                 "as in ~5",
		"'ACT1' ' ' '2 §3'":                                    "expected an operator",
		"'ACT1' ' ' '§(2'":                                     "never closed",
		"'ACT1' ' ' '§ERLNG 3 1.5'":                            "whole number of stages",
		"'ACT1' ' ' 'GVAR§(0)'":                                "whole number from 1",
		"'ACT1' ' ' 1 '§NS'":                                   "'N/S' or a blank",
		"'ASS1' ' ' '§X:=1'":                                   "expected ATRIB(n):=",
		"'TRM1'\n'INIT' '§ATRIB(1):=1'":                        "only a GVAR",
		"'TLY1' ' ' 'x' '§AGE'":                                "what to tally",
		"'TLY1' ' ' 'x' 'TSYS' §('HIST' 5 1)":                  "the lower first",
		"'TRM1'\n'CBR1' (§' ' 'TRM1') (' ' 'TRM1')":            "only the last may be blank",
		"'QUE1' '§FIFD' 0 1 ' ' 'SRV1'\n'SRV1' '' 1 1":         "expected an order",
		"'QUE1' ' ' 0 1§":                                      "its SRV or SSL",
		desk + "'§SRV2' ' ' 1 1":                               "serve nobody",
		desk + "'QSF1' (1 §1) 'PRI'":                           "listed twice",
		desk + "'QSF1' 1 '§SBT'":                               "one of the rules",
		desk + "'CLS1' '§SRV' 1":                               "'QUE' or 'RQU'",
		"'RSC1' 1\n'RQU1' '' 0 1 '§BLK' 1 1":                   "expected the label",
		"'RSC1' 1 §1\n'RSC2' 1\n'RQU1' '' 0 1 '' 2 1":          "takes its units from RSC2",
		"'RSC1' 1\n'RQU1' '' 0 1 '' 1 1\n'PMT1' 1 1 '§HVF1' 1": "HVn or LVn",
	},
}

func TestFaults(t *testing.T) {
	for _, cases := range faults {
		for marked, want := range cases {
			var errs source.Errors
			root := Parse("old", []byte(strings.Replace(marked, "§", "", 1)), spec.Limits{}, &errs, &errs)
			pos := source.PosIn("old", marked, strings.Index(marked, "§"))
			if list := errs.List(); root != nil || len(list) != 1 || list[0].Pos != pos || !strings.Contains(list[0].Message, want) {
				t.Errorf("%q:\n got %v\nwant %s: %s", marked, &errs, pos, want)
			}
		}
	}
}

func FuzzSimDat(f *testing.F) { fuzz(f, SimDat, "*.dat") }
func FuzzGPSS(f *testing.F)   { fuzz(f, GPSS, "*.gps") }
func FuzzNBDS(f *testing.F)   { fuzz(f, NBDS, "*.nbds") }

// fuzz wants either errors with positions, or a tree that has the shape of a model, and keeps it as YAML.
func fuzz(f *testing.F, format Format, pattern string) {
	for _, text := range samples(f, pattern) {
		f.Add(text)
	}
	for marked := range faults[format] {
		f.Add(strings.Replace(marked, "§", "", 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if Detect([]byte(text)) != format {
			return
		}
		var errs, warnings source.Errors
		root := Parse("old", []byte(text), spec.Limits{}, &errs, &warnings)
		if (root == nil) == (errs.Len() == 0) {
			t.Fatalf("tree %v, errors %v", root, &errs)
		}
		for _, fault := range errs.List() {
			if fault.Pos.Line < 1 || fault.Pos.Column < 1 {
				t.Fatalf("no position: %v", fault)
			}
		}
		if root != nil {
			converted := spec.Format(root)
			if spec.Check(spec.Parse("new", converted, spec.Limits{}, &errs), &errs); errs.Len() > 0 {
				t.Fatalf("%v\n%s", &errs, converted)
			}
		}
	})
}
