package page

import (
	"encoding/json"
	"io/fs"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"example.org/simpack/internal/web/view"
)

func TestTextStaysText(t *testing.T) {
	const markup = "</title></script><!--<marked a=\"'&amp; %s\u2028"
	want := &Report{View: &view.View{Name: markup, Description: markup}, Files: []File{{markup, markup}}, Command: markup}
	var page strings.Builder
	if err := want.Write(&page); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(page.String(), "<marked") {
		t.Error("the text has become markup")
	}
	_, data, _ := strings.Cut(page.String(), `id="data">`)
	data, _, _ = strings.Cut(data, "</script>")
	got := new(Report)
	if err := json.Unmarshal([]byte(data), got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the page holds %s (%v)", data, err)
	}
}

func TestReportStandsAlone(t *testing.T) {
	var page strings.Builder
	if err := (&Report{View: new(view.View)}).Write(&page); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"default-src 'none'", "connect-src 'none'", asset("uplot/LICENSE")} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %.40q", want)
		}
	}
	for _, found := range regexp.MustCompile(`(?: src=| href=|url\()"?([^ >)]{1,40})`).FindAllStringSubmatch(page.String(), -1) {
		if !strings.HasPrefix(found[1], "data:") {
			t.Errorf("the page refers to %s", found[1])
		}
	}
}

func TestEveryScriptIsGathered(t *testing.T) {
	modules := map[string]string{}
	gather("report.js", modules)
	gather("workbench.js", modules)
	paths, _ := fs.Glob(assets, "assets/*.js")
	for _, path := range paths {
		if name := strings.TrimPrefix(path, "assets/"); modules["simpack/"+name] == "" && name != "types.js" {
			t.Errorf("no page has %s", name)
		}
	}
}
