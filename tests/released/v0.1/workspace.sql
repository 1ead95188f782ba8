PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE comparisons (
            owner TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (owner, key),
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE);
INSERT INTO "comparisons" VALUES('visitor','ebf3dd61a4a9796e','{"scenario": {"format": "trp-scenario", "version": 1, "name": "Rhine flood, \u6771\u4eac", "description": "Made up, to hold every part of the format.", "network": {"coordinates": "geographic", "nodes": [{"id": "000", "name": "K\u00f6ln", "x": 6.96, "y": 50.94}, {"id": "001", "name": "Bonn", "x": 7.1, "y": 50.73}, {"id": "002", "name": "Siegen", "x": 8.02, "y": 50.87}, {"id": "003", "name": "Koblenz", "x": 7.59, "y": 50.36}], "links": [{"id": "L0", "source": "000", "target": "001"}, {"id": "L1", "source": "000", "target": "002"}, {"id": "L2", "source": "001", "target": "003"}, {"id": "L3", "source": "002", "target": "003"}, {"id": "L4", "source": "001", "target": "002"}, {"id": "L5", "source": "000", "target": "001", "length_km": 31, "route": [[7.1, 50.85]], "capacity": 100}], "credit": "Made up"}, "virtual_networks": [{"id": "bank", "priority": 3, "nodes": ["000", "003"], "links": [{"source": "000", "target": "003", "path": ["L0", "L2"], "bandwidth": 10}]}], "zones": [{"id": "c", "kind": "circle", "x": 7.03, "y": 50.83, "radius_km": 5}, {"id": "p", "kind": "polygon", "points": [[7.4, 50.7], [7.6, 50.7], [7.5, 50.85]]}, {"id": "flood", "kind": "hazard", "measure": "depth", "unit": "m", "threshold": 1, "curve": [{"level": 1, "cuts_per_km": 0.02, "node_probability": 0.2}], "bands": [{"level": 1, "polygons": [[[[7.2, 50.4], [7.5, 50.4], [7.3, 50.65], [7.2, 50.4]]]]}]}], "zone_rules": {"seed": 3, "spared_links": ["L5"]}, "failures": [{"id": "P1", "repair_hours": 22.4, "link": "L0", "x": 7.03283, "y": 50.830754, "zone": "c"}, {"id": "P2", "repair_hours": 18.4, "link": "L4", "x": 7.495959, "y": 50.790255, "zone": "p"}, {"id": "P3", "repair_hours": 15.1, "link": "L2", "x": 7.360843, "y": 50.533037, "zone": "flood"}, {"id": "N1", "repair_hours": 5, "node": "002", "requires": ["splice"], "crew": "north", "accessible_from_hours": 2}], "crews": [{"id": "north", "depot": "000", "mode": "truck", "skills": ["splice"], "shift": {"work_hours": 12, "rest_hours": 8}, "first": ["N1"]}, {"id": "air", "depot": "002", "mode": "helicopter", "available_from_hours": 4}, {"id": "south", "depot": "003", "mode": "van"}], "transport": {"truck": {"kind": "roads", "speed_kmh": 50, "slowdown": 2, "closed_links": ["L3"]}, "helicopter": {"kind": "direct", "speed_kmh": 200, "detour": 1.1}, "van": {"kind": "matrix", "places": ["000", "002", "003", "P1", "P2", "P3", "N1"], "hours": [[0, 7.6, 5.2, 4.3, 7.2, 2.4, 3.2], [7.6, 0, 4.1, 5.1, 2.6, 5, 6.9], [5.2, 4.1, 0, 4, 7.1, 3.1, 4.1], [4.3, 5.1, 4, 0, 7.7, 5.9, 3.8], [7.2, 2.6, 7.1, 7.7, 0, 5.3, 4.8], [2.4, 5, 3.1, 5.9, 5.3, 0, 6.6], [3.2, 6.9, 4.1, 3.8, 4.8, 6.6, 0]], "random": {"min_hours": 2, "max_hours": 8, "seed": 1}}, "lorry": {"kind": "roads", "speed_kmh": 50, "map": {"points": [[6.96, 50.94], [7.1, 50.73]], "roads": [[0, 1, 27, 80, true]]}}}, "weights": {"dvn": 50, "fvl": 5, "fpl": 2}, "objective": "strict", "variants": [{"name": "One more crew", "changes": [{"kind": "extra_crew", "crew": "north"}]}, {"name": "A helicopter", "changes": [{"kind": "helicopter", "crew": "north"}]}, {"name": "Another depot", "changes": [{"kind": "depot", "crew": "north", "node": "001"}]}, {"name": "A hardened link", "changes": [{"kind": "hardened_link", "link": "L0"}]}, {"name": "A wider zone", "changes": [{"kind": "wider_zone", "zone": "c", "by_km": 2.5}]}, {"name": "Other weights", "changes": [{"kind": "weights", "dvn": 1, "fvl": 1, "fpl": 1}]}], "dispatch": {"hour": 10, "plan": [{"crew": "north", "jobs": ["N1"]}, {"crew": "air", "jobs": ["P3", "P2"]}, {"crew": "south", "jobs": ["P1"]}], "work": [{"failure": "N1", "site": "002", "crew": "north", "depart_hours": 0, "arrive_hours": 1.4946706107564351, "finish_hours": 7}, {"failure": "P3", "site": "L2", "crew": "air", "depart_hours": 4, "arrive_hours": 4.328109299619176}, {"failure": "P1", "site": "L0", "crew": "south", "depart_hours": 0, "arrive_hours": 4}]}, "uncertainty": {"repair_factor": 3}, "presentation": {"start": "2027-03-02T06:00:00", "time_zone": "Europe/Berlin", "cost_per_vn_hour": 900, "currency": "CHF"}}, "solvers": ["greedy", "auto"], "time_limit": 5, "seed": 0, "results": {"greedy": {"solver": "greedy", "status": "feasible", "damage": {"total": 7990.056450975648, "dvn": 141.56479063171423, "fvl": 141.56479063171423, "fpl": 101.99648311568214}, "makespan_hours": 47.18826354390474, "lower_bound": null, "solve_seconds": 0.0017877660002341145, "routes": {"north": ["N1", "P1"], "air": ["P2"], "south": ["P3"]}, "steps": [{"crew": "north", "failure": "N1", "depart_hours": 0.0, "arrive_hours": 1.4946706107564351, "finish_hours": 7.0}, {"crew": "south", "failure": "P3", "depart_hours": 0, "arrive_hours": 3.1, "finish_hours": 18.2}, {"crew": "air", "failure": "P2", "depart_hours": 4.0, "arrive_hours": 4.2082195717773985, "finish_hours": 22.608219571777397}, {"crew": "north", "failure": "P1", "depart_hours": 7.0, "arrive_hours": 8.788263543904742, "finish_hours": 47.18826354390474}]}, "auto": {"solver": "auto", "status": "optimal", "damage": {"total": 4551.6440359252865, "dvn": 79.19999999999999, "fvl": 79.19999999999999, "fpl": 97.8220179626439}, "makespan_hours": 37.993908663024726, "lower_bound": null, "solve_seconds": 0.002457454998875619, "routes": {"north": ["N1"], "air": ["P3", "P2"], "south": ["P1"]}, "steps": [{"crew": "north", "failure": "N1", "depart_hours": 0.0, "arrive_hours": 1.4946706107564351, "finish_hours": 7.0}, {"crew": "air", "failure": "P3", "depart_hours": 4.0, "arrive_hours": 4.328109299619176, "finish_hours": 19.428109299619177}, {"crew": "south", "failure": "P1", "depart_hours": 0, "arrive_hours": 4.0, "finish_hours": 26.4}, {"crew": "air", "failure": "P2", "depart_hours": 19.428109299619177, "arrive_hours": 19.593908663024724, "finish_hours": 37.993908663024726}]}}, "curves": {"greedy": [], "auto": []}, "errors": {}, "cancelled": false}');
CREATE TABLE orders (
            owner TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (owner, key),
            FOREIGN KEY (owner, key) REFERENCES scenarios ON DELETE CASCADE);
INSERT INTO "orders" VALUES('visitor','ebf3dd61a4a9796e','{"north": ["N1", "P1"], "air": ["P2"], "south": ["P3"]}');
CREATE TABLE scenarios (
            owner TEXT NOT NULL, key TEXT NOT NULL, revision TEXT NOT NULL, name TEXT NOT NULL,
            sizes TEXT NOT NULL, digest TEXT NOT NULL, saved_at REAL NOT NULL, body TEXT NOT NULL,
            PRIMARY KEY (owner, key));
INSERT INTO "scenarios" VALUES('visitor','d330845f8890198f','3a9019f0ea4ee662','The paper''s worked example','6 nodes, 3 VNs, 3 failures, 1 crew','eabbca053799d0b6f962c72a72fb2f117daca8d77d825be46b887ea4ecb2aa3e',1.79784004954452133182e+09,'{
  "format": "trp-scenario",
  "version": 1,
  "name": "The paper''s worked example",
  "description": "Three cuts and three customers, few enough to check by hand (Ma et al. 2015, Fig. 1). The positions and three of the six travel times are ours.",
  "network": {
    "coordinates": "plane",
    "nodes": [
      {"id": "A", "x": 0, "y": 60},
      {"id": "B", "x": 70, "y": 120},
      {"id": "C", "x": 190, "y": 120},
      {"id": "D", "x": 260, "y": 60},
      {"id": "E", "x": 190, "y": 0},
      {"id": "F", "x": 70, "y": 0}
    ],
    "links": [
      {"id": "A-B", "source": "A", "target": "B"},
      {"id": "A-F", "source": "A", "target": "F"},
      {"id": "B-C", "source": "B", "target": "C"},
      {"id": "B-E", "source": "B", "target": "E"},
      {"id": "B-F", "source": "B", "target": "F"},
      {"id": "C-D", "source": "C", "target": "D"},
      {"id": "C-E", "source": "C", "target": "E"},
      {"id": "D-E", "source": "D", "target": "E"},
      {"id": "E-F", "source": "E", "target": "F"}
    ],
    "schematic": true,
    "credit": "After Fig. 1 of Ma et al. (2015)."
  },
  "virtual_networks": [
    {"id": "VN1", "nodes": ["B", "E", "F"], "links": [{"source": "F", "target": "B", "path": ["B-F"]}, {"source": "B", "target": "E", "path": ["B-E"]}, {"source": "E", "target": "F", "path": ["E-F"]}]},
    {"id": "VN2", "nodes": ["B", "C", "E"], "links": [{"source": "B", "target": "E", "path": ["B-E"]}, {"source": "E", "target": "C", "path": ["C-E"]}, {"source": "C", "target": "B", "path": ["B-C"]}]},
    {"id": "VN3", "nodes": ["C", "D", "E"], "links": [{"source": "C", "target": "E", "path": ["C-E"]}, {"source": "E", "target": "D", "path": ["D-E"]}, {"source": "D", "target": "C", "path": ["C-D"]}]}
  ],
  "failures": [
    {"id": "P1", "repair_hours": 2.2, "link": "B-F", "x": 70, "y": 60},
    {"id": "P2", "repair_hours": 2.4, "link": "B-E", "x": 130, "y": 60},
    {"id": "P3", "repair_hours": 2, "link": "C-E", "x": 190, "y": 60}
  ],
  "crews": [
    {"id": "crew-1", "depot": "A", "mode": "truck"}
  ],
  "transport": {
    "truck": {
      "kind": "matrix",
      "places": ["A", "P1", "P2", "P3"],
      "hours": [
        [0, 1.5, 2.5, 4.2],
        [1.5, 0, 1.2, 3],
        [2.5, 1.2, 0, 2],
        [4.2, 3, 2, 0]
      ]
    }
  }
}
');
INSERT INTO "scenarios" VALUES('visitor','ebf3dd61a4a9796e','ee4c9b2e6fb21bf2','Rhine flood, 東京','4 nodes, 1 VN, 4 failures, 3 crews','d9965ca25bfb47a9e9d97200c288d5ae4f822730e152003edad8926f48f75d0e',1.79784004954973721497e+09,'{
  "format": "trp-scenario",
  "version": 1,
  "name": "Rhine flood, 東京",
  "description": "Made up, to hold every part of the format.",
  "network": {
    "coordinates": "geographic",
    "nodes": [
      {"id": "000", "name": "Köln", "x": 6.96, "y": 50.94},
      {"id": "001", "name": "Bonn", "x": 7.1, "y": 50.73},
      {"id": "002", "name": "Siegen", "x": 8.02, "y": 50.87},
      {"id": "003", "name": "Koblenz", "x": 7.59, "y": 50.36}
    ],
    "links": [
      {"id": "L0", "source": "000", "target": "001"},
      {"id": "L1", "source": "000", "target": "002"},
      {"id": "L2", "source": "001", "target": "003"},
      {"id": "L3", "source": "002", "target": "003"},
      {"id": "L4", "source": "001", "target": "002"},
      {"id": "L5", "source": "000", "target": "001", "length_km": 31, "route": [[7.1, 50.85]], "capacity": 100}
    ],
    "credit": "Made up"
  },
  "virtual_networks": [
    {"id": "bank", "priority": 3, "nodes": ["000", "003"], "links": [{"source": "000", "target": "003", "path": ["L0", "L2"], "bandwidth": 10}]}
  ],
  "zones": [
    {"id": "c", "kind": "circle", "x": 7.03, "y": 50.83, "radius_km": 5},
    {"id": "p", "kind": "polygon", "points": [[7.4, 50.7], [7.6, 50.7], [7.5, 50.85]]},
    {"id": "flood", "kind": "hazard", "measure": "depth", "unit": "m", "threshold": 1, "curve": [{"level": 1, "cuts_per_km": 0.02, "node_probability": 0.2}], "bands": [{"level": 1, "polygons": [[[[7.2, 50.4], [7.5, 50.4], [7.3, 50.65], [7.2, 50.4]]]]}]}
  ],
  "zone_rules": {
    "seed": 3,
    "spared_links": ["L5"]
  },
  "failures": [
    {"id": "P1", "repair_hours": 22.4, "link": "L0", "x": 7.03283, "y": 50.830754, "zone": "c"},
    {"id": "P2", "repair_hours": 18.4, "link": "L4", "x": 7.495959, "y": 50.790255, "zone": "p"},
    {"id": "P3", "repair_hours": 15.1, "link": "L2", "x": 7.360843, "y": 50.533037, "zone": "flood"},
    {"id": "N1", "repair_hours": 5, "node": "002", "requires": ["splice"], "crew": "north", "accessible_from_hours": 2}
  ],
  "crews": [
    {"id": "north", "depot": "000", "mode": "truck", "skills": ["splice"], "shift": {"work_hours": 12, "rest_hours": 8}, "first": ["N1"]},
    {"id": "air", "depot": "002", "mode": "helicopter", "available_from_hours": 4},
    {"id": "south", "depot": "003", "mode": "van"}
  ],
  "transport": {
    "truck": {
      "kind": "roads",
      "speed_kmh": 50,
      "slowdown": 2,
      "closed_links": ["L3"]
    },
    "helicopter": {"kind": "direct", "speed_kmh": 200, "detour": 1.1},
    "van": {
      "kind": "matrix",
      "places": ["000", "002", "003", "P1", "P2", "P3", "N1"],
      "hours": [
        [0, 7.6, 5.2, 4.3, 7.2, 2.4, 3.2],
        [7.6, 0, 4.1, 5.1, 2.6, 5, 6.9],
        [5.2, 4.1, 0, 4, 7.1, 3.1, 4.1],
        [4.3, 5.1, 4, 0, 7.7, 5.9, 3.8],
        [7.2, 2.6, 7.1, 7.7, 0, 5.3, 4.8],
        [2.4, 5, 3.1, 5.9, 5.3, 0, 6.6],
        [3.2, 6.9, 4.1, 3.8, 4.8, 6.6, 0]
      ],
      "random": {"min_hours": 2, "max_hours": 8, "seed": 1}
    },
    "lorry": {
      "kind": "roads",
      "speed_kmh": 50,
      "map": {
        "points": [
          [6.96, 50.94],
          [7.1, 50.73]
        ],
        "roads": [
          [0, 1, 27, 80, true]
        ]
      }
    }
  },
  "weights": {"dvn": 50, "fvl": 5, "fpl": 2},
  "objective": "strict",
  "variants": [
    {"name": "One more crew", "changes": [{"kind": "extra_crew", "crew": "north"}]},
    {"name": "A helicopter", "changes": [{"kind": "helicopter", "crew": "north"}]},
    {"name": "Another depot", "changes": [{"kind": "depot", "crew": "north", "node": "001"}]},
    {"name": "A hardened link", "changes": [{"kind": "hardened_link", "link": "L0"}]},
    {"name": "A wider zone", "changes": [{"kind": "wider_zone", "zone": "c", "by_km": 2.5}]},
    {"name": "Other weights", "changes": [{"kind": "weights", "dvn": 1, "fvl": 1, "fpl": 1}]}
  ],
  "dispatch": {
    "hour": 10,
    "plan": [
      {"crew": "north", "jobs": ["N1"]},
      {"crew": "air", "jobs": ["P3", "P2"]},
      {"crew": "south", "jobs": ["P1"]}
    ],
    "work": [
      {"failure": "N1", "site": "002", "crew": "north", "depart_hours": 0, "arrive_hours": 1.4946706107564351, "finish_hours": 7},
      {"failure": "P3", "site": "L2", "crew": "air", "depart_hours": 4, "arrive_hours": 4.328109299619176},
      {"failure": "P1", "site": "L0", "crew": "south", "depart_hours": 0, "arrive_hours": 4}
    ]
  },
  "uncertainty": {"repair_factor": 3},
  "presentation": {"start": "2027-03-02T06:00:00", "time_zone": "Europe/Berlin", "cost_per_vn_hour": 900, "currency": "CHF"}
}
');
CREATE TABLE workspaces (owner TEXT PRIMARY KEY, open_key TEXT NOT NULL);
INSERT INTO "workspaces" VALUES('visitor','ebf3dd61a4a9796e');
COMMIT;
