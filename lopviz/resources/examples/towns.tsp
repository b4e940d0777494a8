NAME : Cities of Europe
COMMENT : latitude and longitude of each centre, as degrees.minutes
COMMENT : city 1 is "Amsterdam"
COMMENT : city 2 is "Athens"
COMMENT : city 3 is "Barcelona"
COMMENT : city 4 is "Belgrade"
COMMENT : city 5 is "Berlin"
COMMENT : city 6 is "Bordeaux"
COMMENT : city 7 is "Bucharest"
COMMENT : city 8 is "Copenhagen"
COMMENT : city 9 is "Dublin"
COMMENT : city 10 is "Edinburgh"
COMMENT : city 11 is "Istanbul"
COMMENT : city 12 is "Kyiv"
COMMENT : city 13 is "Lisbon"
COMMENT : city 14 is "London"
COMMENT : city 15 is "Madrid"
COMMENT : city 16 is "Marseille"
COMMENT : city 17 is "Oslo"
COMMENT : city 18 is "Palermo"
COMMENT : city 19 is "Paris"
COMMENT : city 20 is "Riga"
COMMENT : city 21 is "Rome"
COMMENT : city 22 is "Stockholm"
COMMENT : city 23 is "Venice"
COMMENT : city 24 is "Vienna"
COMMENT : city 25 is "Warsaw"
COMMENT : city 26 is "Zurich"
TYPE : TSP
DIMENSION : 26
EDGE_WEIGHT_TYPE : GEO
NODE_COORD_SECTION
1 52.22 4.54
2 37.59 23.44
3 41.23 2.10
4 44.49 20.28
5 52.31 13.24
6 44.50 -0.35
7 44.26 26.06
8 55.41 12.34
9 53.21 -6.16
10 55.57 -3.11
11 41.01 28.58
12 50.27 30.31
13 38.43 -9.08
14 51.30 -0.08
15 40.25 -3.42
16 43.18 5.22
17 59.55 10.45
18 38.07 13.22
19 48.51 2.21
20 56.57 24.06
21 41.54 12.30
22 59.20 18.04
23 45.26 12.20
24 48.12 16.22
25 52.14 21.01
26 47.22 8.32
EOF
