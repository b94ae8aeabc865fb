package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

// The folder is never to be made again: it stands for those that users have kept.
func TestAFolderOfFormatVersion1StillOpens(t *testing.T) {
	want, err := os.ReadFile("testdata/format-1.csv")
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr bytes.Buffer
	status := execute(t.Context(), []string{"merge", "testdata/format-1", "--csv", "-"}, nil, &stdout, &stderr)
	if stdout.String() != string(want) || status != statusFailed || !strings.Contains(stderr.String(), "simpack run dice.yaml --set sides=4 --replay") {
		t.Errorf("the status is %d, after\n%s%s", status, &stdout, &stderr)
	}
}
