# A steel bracket with a copper insert, heated through its bore and cooled along its foot.
title: Bracket with an insert
define:
  bore: 0.4
domain:
  curves:
    boundary:
      - { line: [[4, 1], [0, 1], [0, -1], [4, -1]], label: [side, foot, side] }
      - { arc: { from: [4, -1], to: [4, 1], center: [4, 0] }, label: side }
    region: steel
    holes:
      - { circle: { center: [4, 0], radius: bore }, label: bore }
    regions:
      - name: copper
        loop: { spline: [[0.5, -0.4], [1.8, -0.2], [3, 0], [1.8, 0.2], [0.5, 0.4]], closed: true, label: bond }
  size: 0.3
problem:
  kind: elliptic
  conductivity: { steel: 50, copper: 400 }
  boundary:
    - { on: bore, value: 100 }
    - { on: foot, value: 20 }
adapt:
  vertices: 3000
