// Styles for a `div` with a line of text in it. The browser's test confirms each.

// prettier-ignore
export const HIDING_STYLES = [
  "display:none", "DISPLAY : NONE", "color:red;\tdisplay:none !important;display:block", "display:/* a;b */none",
  "d\\69splay:\\6e one", "display:none;display:nonsense", "content:'/*';display:none;content:'*/'",
  "--x:none;display:var(--x)", "display:var(--missing, none)", "&#100;isplay&colon;none", "content-visibility:hidden",
  "visibility:hidden", "visibility:collapse", "opacity:0", "opacity:.01", "opacity:0%", "opacity:-1", "opacity:0;opacity:x",
  "-webkit-opacity:0", "filter:opacity(0)", "filter:blur(40px)",
  "font-size:0", "font-size:1px", "font-size:0.01em", "font-size:1%", "font:0/0 a", "font:bold 1px serif",
  "font-size:calc(16px - 1em)", "font-size:min(1px, 2em)",
  "color:transparent", "color:white", "color:#FFF", "color:#fefefe", "color:#0000", "color:rgb(255 255 255)",
  "color:rgba(0,0,0,0)", "color:rgb(0 0 0 / 1%)", "color:hsl(0,0%,100%)", "color:color(srgb 1 1 1)", "color:snow",
  "color:red;background:#f00", "color:teal;background-color:teal", "background:#000", "background:currentColor",
  "-webkit-text-fill-color:transparent",
  "height:0;overflow:hidden", "max-height:0px;overflow:clip", "width:1px;height:1px;overflow:hidden", "line-height:0;overflow:hidden",
  "position:absolute;left:-9999px", "position:fixed;top:-100vh", "position:absolute;right:200vw", "position:relative;left:200%",
  "margin-left:-999em", "margin:0 0 0 -9999px", "text-indent:-9999px;white-space:nowrap", "text-indent:100%;white-space:nowrap;overflow:hidden",
  "position:absolute;clip:rect(0 0 0 0)", "position:absolute;clip:rect(1px, 1px, 1px, 1px)", "clip-path:inset(50%)",
  "clip-path:inset(0 100% 0 0)", "clip-path:circle(0)", "clip-path:polygon(0 0, 0 0, 0 0)",
  "transform:scale(0)", "transform:translateX(1px) scaleY(0)", "-webkit-transform:scale(0)", "transform:translate3d(-9999px,0,0)",
  "transform:rotateX(90deg)", "transform:matrix(0,0,0,0,0,0)", "scale:0", "zoom:0.01", "translate:0 -9999px",
  "contain:strict", "backface-visibility:hidden;transform:rotateY(180deg)",
];

// prettier-ignore
export const SHOWING_STYLES = [
  "display:block", "display:none;display:flex", "content:'a;display:none;b'", "/* display:none */", "--x:none",
  "visibility:visible", "opacity:0.6", "font-size:12px", "font-size:calc(1em + 2px)", "font:bold 12px/1 serif",
  "color:#333", "color:white;background:#000", "color:white;background-color:navy", "background:#eee", "background:transparent",
  "height:0", "width:100%;overflow:hidden", "line-height:1.5;overflow:hidden", "margin:0 auto", "margin-left:-2px",
  "position:relative;left:10px", "transform:translateX(5%)", "clip-path:inset(0)", "text-align:center", "border:0",
  "background:linear-gradient(red,blue);background-clip:text;color:transparent",
  "contain:strict;height:2em", "contain:paint", "backface-visibility:hidden;transform:scaleX(-1)", "transform:rotateY(180deg)",
];
