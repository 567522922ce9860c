/** Every rule is under `.rxfem`, so a host page keeps its own look. */
export const STYLE = `
.rxfem { --line: #dfe3ea; --soft: #5d6778; --accent: #2a63c4; container-type: inline-size; display: flex;
  flex-direction: column; width: 100%; height: 100%; min-height: 480px; background: #fff; color: #161e2e;
  color-scheme: light; font: 13px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; text-align: left }
.rxfem, .rxfem * { box-sizing: border-box }
.rxfem [hidden] { display: none !important }
.rxfem header { display: flex; flex-wrap: wrap; gap: 6px 12px; align-items: center; padding: 8px 14px; border-bottom: 1px solid var(--line) }
.rxfem h1 { margin: 0; font-size: 16px; font-weight: 600; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.rxfem button, .rxfem select { font: inherit; color: inherit; background: #fff; border: 1px solid #c9cfd9;
  border-radius: 5px; padding: 3px 8px; height: 26px; cursor: pointer }
.rxfem button:hover, .rxfem select:hover { border-color: var(--accent) }
.rxfem select { max-width: 220px }
.rxfem input { accent-color: var(--accent); margin: 0 }
.rxfem svg text { fill: currentColor }
.rxfem-save, .rxfem-zoom { display: flex; gap: 4px }
.rxfem-status { padding: 1px 9px; border-radius: 10px; background: #eceff4; color: var(--soft) }
.rxfem-status:empty { display: none }
.rxfem[data-status=running] .rxfem-status { background: #e2ecfc; color: #1d4fa3 }
.rxfem[data-status=done] .rxfem-status { background: #ddf3e8; color: #116644 }
.rxfem[data-status=failed] .rxfem-status, .rxfem .rxfem-message { background: #fde7e9; color: #a01c30 }
.rxfem .rxfem-message { margin: 0; padding: 8px 14px; overflow-wrap: anywhere }
.rxfem-body { flex: 1; min-height: 0; display: flex }
.rxfem-main { flex: 1; min-width: 0; display: flex; flex-direction: column }
.rxfem-outdated .rxfem-viewport, .rxfem-outdated aside, .rxfem-outdated .rxfem-timeline, .rxfem-waiting { opacity: .45; transition: opacity .2s .2s }
.rxfem-toolbar, .rxfem-cut, .rxfem-cut > span { display: flex; flex-wrap: wrap; gap: 6px 14px; align-items: center }
.rxfem-toolbar { padding: 8px 14px }
.rxfem-cut, .rxfem-cut > span { gap: 8px }
.rxfem-cut output { min-width: 44px }
.rxfem-toggle { display: flex; gap: 5px; align-items: center; cursor: pointer; white-space: nowrap }
.rxfem-toggle:has(:disabled) { color: #a3abb8; cursor: default }
.rxfem-viewport { flex: 1; min-height: 0; display: flex; flex-direction: column }
.rxfem-area { flex: 1; min-height: 200px; position: relative; overflow: hidden }
.rxfem-area canvas { position: absolute; inset: 0; width: 100%; height: 100%; cursor: grab; touch-action: none; outline-offset: -2px }
.rxfem-area canvas:active { cursor: grabbing }
.rxfem-zoom { margin-left: auto }
.rxfem-zoom button { min-width: 26px }
.rxfem-probe, .rxfem-scale { position: absolute; background: #fffd; pointer-events: none }
.rxfem-probe { top: 10px; left: 14px; padding: 2px 8px; border-radius: 5px }
.rxfem-probe:empty, .rxfem-scale:empty { display: none }
.rxfem-scale { bottom: 8px; right: 14px; border-bottom: 2px solid; text-align: center; font-size: 11px; white-space: nowrap }
.rxfem-legend { height: 46px; flex: none; position: relative; overflow: hidden }
.rxfem-legend svg { position: absolute }
.rxfem-substitute { position: absolute; right: 14px; bottom: calc(100% + 8px); padding: 3px 9px; border-radius: 5px; background: #fff5dc }
.rxfem-substitute:empty { display: none }
.rxfem-timeline { position: relative; display: flex; gap: 12px; align-items: center; padding: 8px 14px; border-top: 1px solid var(--line) }
.rxfem-timeline button { width: 34px; padding: 0; font-size: 11px }
.rxfem-timeline input { flex: 1; min-width: 60px }
.rxfem-position { min-width: 125px; text-align: right }
.rxfem aside { flex: none; width: 368px; padding: 10px 14px; overflow-y: auto; border-left: 1px solid var(--line) }
.rxfem dl { display: flex; flex-wrap: wrap; gap: 1px 20px; margin: 0 0 8px }
.rxfem dl div { display: flex; justify-content: space-between; gap: 6px; flex: 1 1 calc(50% - 10px) }
.rxfem dt { color: var(--soft); max-width: 250px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.rxfem dd { margin: 0; white-space: nowrap }
.rxfem .rxfem-note { margin: 6px 0; padding: 5px 9px; border-radius: 5px; background: #fff5dc; overflow-wrap: anywhere }
.rxfem-charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(300px, 100%), 1fr)); gap: 0 20px }
.rxfem figure { margin: 8px 0 0 }
.rxfem figure > svg { display: block; width: 100%; font-size: 10px; color: var(--soft) }
.rxfem figcaption { font-weight: 600 }
.rxfem figcaption small { float: right; font: inherit; font-weight: 400; color: var(--soft) }
.rxfem-key { display: flex; flex-wrap: wrap; gap: 0 12px; font-size: 11px; color: var(--soft) }
.rxfem-key i { display: inline-block; width: 14px; margin-right: 4px; vertical-align: middle }
.rxfem summary { margin-top: 8px; font-weight: 600; cursor: pointer }
.rxfem pre { margin: 6px 0; font: 12px/1.4 ui-monospace, monospace; overflow-x: auto }
@container (max-width: 760px) {
  .rxfem-body { flex-direction: column; overflow-y: auto }
  .rxfem-main { flex: none; height: max(400px, 100cqw); max-height: max(400px, 85vh) }
  .rxfem aside { width: auto; overflow: visible; border-left: 0; border-top: 1px solid var(--line) }
}
`;
