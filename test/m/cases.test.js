const { testMCases } = require("../support/m-cases");

for (const area of ["language", "functions", "errors", "devices", "utilities", "programs"]) testMCases(area);
