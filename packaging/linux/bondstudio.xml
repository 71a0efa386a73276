<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-bondstudio">
    <comment>Bond Studio session</comment>
    <sub-class-of type="application/json"/>
    <icon name="bondstudio"/>
    <glob pattern="*.bonds"/>
  </mime-type>
</mime-info>
