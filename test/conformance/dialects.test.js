require("../support/cases").testCases("dialects");
