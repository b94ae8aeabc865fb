// Package page writes the report page and the workbench's page. Each is one file that holds its
// scripts, its style and its data, and fetches nothing from elsewhere.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"

	"example.org/simpack/internal/diagram"
	"example.org/simpack/internal/web/view"
)

//go:embed assets
var assets embed.FS

// Report is the data of the page that --html writes.
type Report struct {
	View    *view.View    `json:"view"`
	Diagram *view.Diagram `json:"diagram"`
	Files   []File        `json:"files"`
	Command string        `json:"command"` // that repeats the run
	Version string        `json:"version"`
}

// File is a model's text, or that of a file which it names.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// Write writes the page.
func (r *Report) Write(w io.Writer) error { return write(w, "report", r.View.Name, "'none'", r) }

// WriteWorkbench writes the workbench's page, whose script starts from data.
func WriteWorkbench(w io.Writer, data any) error {
	return write(w, "workbench", "simpack", "'self'", data)
}

const skeleton = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-%[1]s'; style-src 'unsafe-inline'; img-src data:; connect-src %[2]s; base-uri 'none'; form-action 'none'">
<title>%[3]s</title>
<link rel="icon" href="data:image/svg+xml;base64,%[4]s">
<style>
%[5]s</style>
</head>
<body>
%[6]s<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">%[7]s</script>
<script nonce="%[1]s">
/* uPlot

%[8]s
*/
%[9]s</script>
<script nonce="%[1]s" type="importmap">%[10]s</script>
<script nonce="%[1]s" type="module">import "simpack/%[11]s.js";</script>
</body>
</html>
`

// write joins the assets called name.html, name.css and name.js. connect says whom the page may ask for more.
func write(w io.Writer, name, title, connect string, data any) error {
	text, err := json.Marshal(data) // it escapes <, so no text can end the element
	if err != nil {
		return err
	}
	modules := map[string]string{}
	gather(name+".js", modules)
	imports, _ := json.Marshal(map[string]any{"imports": modules}) // strings always encode
	style := asset("uplot/uPlot.min.css") + asset("base.css") + asset("results.css") + asset(name+".css") +
		"@media screen and (prefers-color-scheme: dark) {\n" + diagram.DarkStyle() + "}\n"
	nonce := fmt.Sprintf("%x", sha256.Sum256(text)) // no data can hold its own hash, and the same data gives the same page
	_, err = fmt.Fprintf(w, skeleton, nonce, connect, html.EscapeString(title), encode(asset("icon.svg")), style,
		asset(name+".html"), text, asset("uplot/LICENSE"), asset("uplot/uPlot.iife.min.js"), imports, name)
	return err
}

// gather adds a module and all that it imports, as data URLs. These have no folder, so imports go by name.
func gather(name string, modules map[string]string) {
	if modules["simpack/"+name] != "" {
		return
	}
	text := asset(name)
	modules["simpack/"+name] = "data:text/javascript;charset=utf-8;base64," +
		encode(strings.ReplaceAll(text, ` from "./`, ` from "simpack/`)+"//# sourceURL="+name)
	for _, found := range regexp.MustCompile(`(?m)^import .* from "\./(.*)";`).FindAllStringSubmatch(text, -1) {
		gather(found[1], modules)
	}
}

func asset(name string) string {
	text, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err) // the names are all our own
	}
	return string(text)
}

func encode(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }
