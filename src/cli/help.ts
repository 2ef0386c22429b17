export const HELP = `Checks a project's dependency injection without running it.

Usage
  di-verify [project]              Sort every injection into problems, unverified and verified
  di-verify why <token> [project]  Show who provides a token, who can see it and who injects it
  di-verify graph [project]        Draw the wiring

The project is a folder or a tsconfig, and the current folder by default.

Options
  -f, --format <name>     text (default), json, github or sarif
                          for why: text (default) or json
                          for graph: mermaid (default), dot or html
  -o, --output <file>     Write to a file. For graph, its extension picks the format
  --max-unverified <n>    Fail if more than n sites are unverified
  --verbose               List every unverified and verified site
  --detail <level>        For Mermaid and DOT: modules or providers (default: by size)
  -h, --help              Show this text
  -v, --version           Show the version

Exit status
  0  No errors
  1  An error, or too many unverified sites
  2  The command could not run
`;
